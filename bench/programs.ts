// The two programs that are timed, each run as a user would run it.

import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { parse } from 'npyjs';

const run = promisify(execFile);

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const BASELINE_SOURCE = fileURLToPath(new URL('lapack_cn.c', import.meta.url));

/** Makes Node print its peak resident memory, in kB, as it exits. */
const PRINT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Returns the path of the program. */
export async function compileBaseline(folder: string): Promise<string> {
  const program = join(folder, 'lapack_cn');
  try {
    await run('cc', ['-O3', '-march=native', BASELINE_SOURCE, '-o', program, '-llapack', '-lm']);
  } catch (cause) {
    const advice =
      'The baseline needs a C compiler and LAPACK. On Debian: apt-get install gcc liblapack-dev';
    throw new Error(advice, { cause });
  }
  return program;
}

/** Returns its final u at node ⌊15 nodes/32⌋. */
export async function runBaseline(
  program: string,
  nodes: number,
  steps: number,
): Promise<number[]> {
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  const { stdout } = await run(program, [String(nodes), String(steps), '1', 'trs'], { env });
  return (JSON.parse(stdout) as { probe: number[] }).probe;
}

/** Runs the example `long-domain` with some settings changed, and returns its peak memory in bytes. */
export async function runWaverelax(
  out: string,
  settings: Record<string, number | string>,
): Promise<number> {
  const overrides = Object.entries(settings).flatMap(([path, value]) => [
    '--set',
    `${path}=${value}`,
  ]);
  const command = [CLI, 'run', 'long-domain', '--out', out, '--quiet', ...overrides];
  const { stderr } = await run(process.execPath, ['--import', PRINT_PEAK, ...command]);
  return 1024 * Number(stderr.trim().split('\n').at(-1));
}

export function readFinal(out: string, node: number): number[] {
  const { data } = parse(new Uint8Array(readFileSync(join(out, 'final.npy'))).buffer);
  return [...(data as Float64Array).subarray(2 * node, 2 * node + 2)];
}
