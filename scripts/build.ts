// Builds dist/: the kernels, the entry points and the report's script.
// `npm run build` adds the declarations.

import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { build, type Metafile, type Plugin } from 'esbuild';
import { buildKernels } from './kernels.js';

/** By the top folder of a module that is loaded on demand: what has been loaded before it. */
const LOADED_BEFORE: Readonly<Record<string, string | undefined>> = {
  src: 'src/solve.ts',
  subdomains: 'subdomains/registry.ts',
};

/**
 * esbuild makes a file for each set of entry points that share code, and every file costs start-up time.
 * A module that is loaded on demand is therefore made to import all that is there by then.
 */
const fewerChunks: Plugin = {
  name: 'fewer-chunks',
  setup(builder) {
    builder.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      const file = relative('.', resolve(resolveDir, path.replace(/\.js$/, '.ts'))).replaceAll(
        sep,
        '/',
      );
      const isOurs = kind === 'dynamic-import' && LOADED_BEFORE[file.split('/')[0]];
      return isOurs ? { path: file, namespace: 'on-demand' } : undefined;
    });
    builder.onLoad({ filter: /./, namespace: 'on-demand' }, ({ path }) => ({
      contents: `import './${LOADED_BEFORE[path.split('/')[0]]}'; export * from './${path}';`,
      resolveDir: resolve('.'),
    }));
  },
};

/**
 * Run-time dependencies stay outside the bundle. The parser of mathjs goes inside, because the
 * package has no entry for it alone and takes over ten times as long to load whole.
 */
async function bundle(): Promise<Metafile> {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as { dependencies: object };
  const { metafile } = await build({
    entryPoints: {
      index: 'src/index.ts',
      cli: 'src/cli/main.ts',
      worker: 'workers/worker.ts',
      'sweep-worker': 'src/studies/sweep-worker.ts',
    },
    outdir: 'dist',
    bundle: true,
    splitting: true,
    plugins: [fewerChunks],
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: ['#kernels', ...Object.keys(manifest.dependencies)],
    metafile: true,
    logLevel: 'warning',
  });
  chmodSync('dist/cli.js', 0o755);
  return metafile;
}

/** The licences of the packages that have code in a bundle. */
function licencesOf({ outputs }: Metafile): string[] {
  const inputs = Object.values(outputs).flatMap((output) => Object.keys(output.inputs));
  const packages = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return [...new Set(packages)].sort().flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^(licen[cs]e|notice)/i.test(name))
      .map(
        (name) =>
          `${folder.replace(/^.*node_modules\//, '')}: ${name}\n\n${readFileSync(join(folder, name), 'utf8')}`,
      ),
  );
}

/** The script of the report, with Plot. A report travels alone, so the licences go inside it. */
async function bundlePage(): Promise<Metafile> {
  const { metafile, outputFiles } = await build({
    entryPoints: ['src/report/page/main.ts'],
    bundle: true,
    minify: true,
    target: 'es2022',
    legalComments: 'none',
    write: false,
    metafile: true,
    logLevel: 'warning',
  });
  const notice = licencesOf(metafile).join('\n\n').replaceAll('*/', '* /');
  // A browser reads every line end as \n before it checks the script's hash.
  const script = `/*\n${notice}*/\n${outputFiles[0].text}`.replace(/\r\n?/g, '\n');
  if (/<\/script|<!--/i.test(script)) throw new Error('the script cannot stand inside a page.');
  writeFileSync('dist/report-page.js', script);
  return metafile;
}

mkdirSync('dist', { recursive: true });
for (const name of readdirSync('dist')) {
  if (name !== 'types' && name !== 'kernels.js') rmSync(join('dist', name));
}
await buildKernels();
const licences = (await Promise.all([bundle(), bundlePage()])).flatMap(licencesOf);
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', [...new Set(licences)].join('\n\n'));
