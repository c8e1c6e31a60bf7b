// The programs that are timed, each run as a user would run it.

import { execFile } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { parse } from 'npyjs';
import type { Problem, Summary } from '../src/index.js';
import { type Job, problemOf } from './jobs.js';

const run = promisify(execFile);

function beside(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

const PRINT_PEAK = new URL('print-peak.mjs', import.meta.url).href;

function launcher(ranks: number): string[] {
  const asRoot = process.getuid?.() === 0 ? ['--allow-run-as-root'] : [];
  const oneMachine = '--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo'.split(' ');
  return [
    'mpirun',
    '-np',
    String(ranks),
    '--oversubscribe',
    '--bind-to',
    'none',
    ...oneMachine,
    ...asRoot,
  ];
}

const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };

export interface Run {
  /** From the start of the process to its exit. */
  readonly milliseconds: number;
  /** The final u. It is good until the next run in the folder. */
  final(): Float64Array;
}

export interface OurRun extends Run {
  /** Of the largest process. */
  readonly peakBytes: number;
  readonly summary: Summary;
}

export interface PeerRun extends Run {
  readonly stepSeconds: number;
  readonly solves: number;
}

export interface Peer {
  readonly label: string;
  run(job: Job): Promise<PeerRun>;
}

function bytesOf(path: string): ArrayBuffer {
  return new Uint8Array(readFileSync(path)).buffer;
}

export function runWaverelax(
  folder: string,
  job: Job,
  solver: Problem['solver'],
  ranks?: number,
): Promise<OurRun> {
  return runProblem(folder, problemOf(job, solver), ranks);
}

export async function runProblem(folder: string, problem: object, ranks?: number): Promise<OurRun> {
  const [file, out] = [join(folder, 'problem.json'), join(folder, 'out')];
  writeFileSync(file, JSON.stringify(problem));
  rmSync(out, { recursive: true, force: true });
  const command = [beside('../dist/cli.js'), 'run', file, '--out', out, '--quiet', '--json'];
  const node = [process.execPath, '--import', PRINT_PEAK, ...command];
  const [program, ...words] = ranks ? [...launcher(ranks), ...node, '--mpi'] : node;
  const started = performance.now();
  const { stdout, stderr } = await run(program, words);
  const peaks = [...stderr.matchAll(/peak (\d+)/g)].map(([, kilobytes]) => Number(kilobytes));
  return {
    milliseconds: performance.now() - started,
    peakBytes: 1024 * Math.max(...peaks),
    summary: JSON.parse(stdout) as Summary,
    final: () => parse(bytesOf(join(out, 'final.npy'))).data as Float64Array,
  };
}

function peerOf(label: string, folder: string, [program, ...words]: readonly string[]): Peer {
  const file = join(folder, 'final.bin');
  return {
    label,
    async run({ name, cells, steps, background }) {
      rmSync(file, { force: true });
      const inputs = [...words, name, ...[cells, steps, background].map(String), file];
      const started = performance.now();
      const { stdout } = await run(program, inputs, { env: ONE_THREAD });
      return {
        milliseconds: performance.now() - started,
        ...(JSON.parse(stdout) as Pick<PeerRun, 'stepSeconds' | 'solves'>),
        final: () => new Float64Array(bytesOf(file)),
      };
    },
  };
}

async function compiled(
  label: string,
  folder: string,
  name: string,
  options: string[],
): Promise<Peer> {
  const program = join(folder, name);
  const source = beside('peers/lapack_cn.c');
  await run('cc', ['-O3', '-march=native', source, '-o', program, ...options, '-lm']);
  return peerOf(label, folder, [program]);
}

/** The system's Python may have SciPy where the first on the path has not. */
async function pythonWithScipy(): Promise<string> {
  const { PYTHON } = process.env;
  for (const python of PYTHON ? [PYTHON] : ['python3', '/usr/bin/python3']) {
    const hasScipy = await run(python, ['-c', 'import scipy.linalg']).catch(() => false);
    if (hasScipy) return python;
  }
  throw new Error('no Python has SciPy');
}

async function scipy(folder: string): Promise<Peer> {
  return peerOf('SciPy', folder, [await pythonWithScipy(), beside('peers/scipy_cn.py')]);
}

/** A script in `peers/` that has one problem of its own. */
export async function runScipy(
  script: string,
  folder: string,
  cells: number,
  steps: number,
): Promise<Omit<OurRun, 'summary'>> {
  const file = join(folder, 'final.bin');
  const python = await pythonWithScipy();
  const started = performance.now();
  const { stdout } = await run(python, [
    beside(`peers/${script}`),
    String(cells),
    String(steps),
    file,
  ]);
  return {
    milliseconds: performance.now() - started,
    peakBytes: 1024 * Number(stdout),
    final: () => new Float64Array(bytesOf(file)),
  };
}

export interface Peers {
  readonly lapack?: Peer;
  readonly scipy?: Peer;
  /** The same scheme in extended precision. */
  readonly reference?: Peer;
  /** How to install each one that is missing. */
  readonly missing: readonly string[];
}

export async function findPeers(folder: string): Promise<Peers> {
  const missing: string[] = [];
  const orAdvise = (peer: Promise<Peer>, advice: string): Promise<Peer | undefined> =>
    peer.catch(() => void missing.push(advice));
  return {
    lapack: await orAdvise(
      compiled('C + LAPACK', folder, 'lapack', ['-llapack']),
      'The C peer needs a compiler and LAPACK. On Debian: apt-get install gcc liblapack-dev',
    ),
    scipy: await orAdvise(
      scipy(folder),
      'The SciPy peer needs Python with SciPy. On Debian: apt-get install python3-scipy. ' +
        'The variable PYTHON names another Python.',
    ),
    reference: await orAdvise(
      compiled('reference', folder, 'extended', ['-DEXTENDED']),
      'The check of the answers needs a C compiler. On Debian: apt-get install gcc',
    ),
    missing,
  };
}
