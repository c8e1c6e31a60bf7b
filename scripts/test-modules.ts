// Lets the tests run the source as Node would. Vitest's own loader turns each imported name into a
// getter, which slows numerical loops, and it loads every file again for each test file.

import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import type { Plugin } from 'vitest/config';

export const MODULES = '.test-modules';

const LAYERS = ['src', 'workers', 'subdomains', 'transmission', 'equations', 'numerics'];

const IMPORT = /(?:from |import\()'(\.[^']*)\.js'/g;

/** The source file behind an import, if it is one of the product. */
function sourceOf(importer: string, path: string): string | undefined {
  const file = relative('.', resolve(dirname(importer), `${path}.ts`));
  return LAYERS.includes(file.split(sep)[0]) && existsSync(file) ? file : undefined;
}

function importedSources(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(folder, name))
    .flatMap((file) =>
      [...readFileSync(file, 'utf8').matchAll(IMPORT)].flatMap(
        ([, path]) => sourceOf(file, path) ?? [],
      ),
    );
}

/** Bundles each file that a test imports, and points the imports there. They share one copy of all code. */
export async function testModules(): Promise<Plugin> {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as { dependencies: object };
  rmSync(MODULES, { recursive: true, force: true });
  await build({
    entryPoints: [...new Set(['test', 'scripts'].flatMap(importedSources))],
    outdir: MODULES,
    outbase: '.',
    bundle: true,
    splitting: true,
    sourcemap: true,
    format: 'esm',
    platform: 'node',
    external: ['#kernels', ...Object.keys(manifest.dependencies)],
    logLevel: 'warning',
  });
  return {
    name: 'test-modules',
    enforce: 'pre',
    resolveId(path, importer) {
      const file =
        importer && path.startsWith('.') && sourceOf(importer, path.replace(/\.js$/, ''));
      return file ? resolve(MODULES, file.replace(/\.ts$/, '.js')) : null;
    },
  };
}
