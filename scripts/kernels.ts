// Compiles `numerics/kernels/` for each count of lanes, with fused arithmetic and without.

import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const SOURCES = 'numerics/kernels';
const TARGET = 'dist/kernels.js';
const ENTRIES = ['tridiagonal', 'cells', 'nodal', 'chains', 'profile'].map((name) => `${name}.ts`);
/** Modules of their own, which the main job never compiles. They have no lanes. */
const OTHER_MODULES = {
  frontalKernels: ['frontal-factor.ts', 'frontal-solve.ts'],
  residentKernels: ['packed.ts', 'passes.ts'],
};

/** A `do` loop under the comment "Unrolled.", with its indent, its body and its condition. */
const MARKED_LOOP = /^( *)\/\/ Unrolled\.\r?\n\1do (\{[^]*?^\1\}) while (\(.*\));/gm;
const COPIES = 4;

/**
 * Neither the compiler nor the engine unrolls these loops. With each load a few rows from its last
 * address, the processor fetches further ahead, which saves a fifth of the time.
 */
function unroll(source: string): string {
  return source.replace(MARKED_LOOP, (_loop, _indent, body: string, condition: string) => {
    const copies = Array.from({ length: COPIES }, () => body);
    return `do { ${copies.join(` if (!${condition}) break; `)} } while ${condition};`;
  });
}

/** The compiler runs in a process of its own, where the TypeScript loader does not slow its start. */
async function compile(
  folder: string,
  entries: readonly string[],
  lanes: number,
  isFused: boolean,
): Promise<string> {
  const compiler = createRequire(import.meta.url).resolve('assemblyscript/bin/asc.js');
  const binary = `${entries[0]}-${lanes}-${isFused}.wasm`;
  const options = [
    ...['-O3', '--runtime', 'stub', '--importMemory', '--noAssert'],
    ...['--enable', isFused ? 'simd,relaxed-simd' : 'simd'],
    ...['--use', `PAIRS=${lanes / 2}`, '--use', `FUSED=${Number(isFused)}`],
  ];
  const command = [compiler, ...entries, ...options, '--outFile', binary];
  await promisify(execFile)(process.execPath, command, { cwd: folder });
  return readFileSync(join(folder, binary), 'base64');
}

async function compileWidths(folder: string, isFused: boolean): Promise<Record<number, string>> {
  const [narrow, wide] = await Promise.all(
    [2, 4].map((lanes) => compile(folder, ENTRIES, lanes, isFused)),
  );
  return { 2: narrow, 4: wide };
}

/** Of all that the kernels are made from. Compiling them takes most of a build. */
function stampOf(sources: readonly string[]): string {
  const hash = createHash('sha256');
  for (const path of [...sources, 'scripts/kernels.ts', 'package-lock.json'])
    hash.update(readFileSync(path));
  return `// ${hash.digest('hex')}\n`;
}

/** The kernels go into a module, so that loading them needs no file access. */
export async function buildKernels(): Promise<void> {
  const names = readdirSync(SOURCES).filter((file) => file.endsWith('.ts'));
  const stamp = stampOf(names.map((name) => join(SOURCES, name)));
  if (existsSync(TARGET) && readFileSync(TARGET, 'utf8').endsWith(stamp)) return;
  const folder = mkdtempSync(join(tmpdir(), 'waverelax-kernels-'));
  try {
    for (const name of names) {
      writeFileSync(join(folder, name), unroll(readFileSync(join(SOURCES, name), 'utf8')));
    }
    const [plain, fused] = await Promise.all(
      [false, true].map((one) => compileWidths(folder, one)),
    );
    const lines = [`export const laneKernels = ${JSON.stringify({ plain, fused })};\n`];
    for (const [name, entries] of Object.entries(OTHER_MODULES)) {
      const builds = await Promise.all(
        [false, true].map((one) => compile(folder, entries, 2, one)),
      );
      lines.push(
        `export const ${name} = ${JSON.stringify({ plain: builds[0], fused: builds[1] })};\n`,
      );
    }
    writeFileSync(TARGET, lines.join('') + stamp);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
