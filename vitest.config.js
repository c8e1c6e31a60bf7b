import { defineConfig } from 'vitest/config';

const project = (name, include, exclude = []) => ({
  test: { name, include, exclude, testTimeout: 120_000, hookTimeout: 600_000 },
});

export default defineConfig({
  test: {
    projects: [
      project('unit', ['test/**/*.test.ts'], ['test/install/**', 'test/numpy/**']),
      project('install', ['test/install/*.test.ts']),
      project('numpy', ['test/numpy/*.test.ts']),
    ],
  },
});
