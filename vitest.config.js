import { defineConfig } from 'vitest/config';

import { MODULES, testModules } from './scripts/test-modules.ts';

const modules = await testModules();

const project = (name, include, exclude = []) => ({
  plugins: [modules],
  test: {
    name,
    include,
    exclude,
    // A worker then loads the source once, and not for each file. So a test must undo what it mocks.
    isolate: name !== 'unit',
    testTimeout: 120_000,
    hookTimeout: 600_000,
    server: { deps: { external: [new RegExp(MODULES)] } },
  },
});

export default defineConfig({
  test: {
    // The default leaves a core free, which halves the speed on two.
    maxWorkers: '100%',
    projects: [
      project(
        'unit',
        ['test/**/*.test.ts'],
        ['**/*.slow.test.ts', 'test/browser/**', 'test/install/**', 'test/mpi/**', 'test/numpy/**'],
      ),
      project('slow', ['test/**/*.slow.test.ts']),
      project('browser', ['test/browser/*.test.ts']),
      project('install', ['test/install/*.test.ts']),
      project('mpi', ['test/mpi/*.test.ts']),
      project('numpy', ['test/numpy/*.test.ts']),
    ],
  },
});
