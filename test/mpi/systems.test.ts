// What depends on the system: a network, a disk that fills, and the MPI that is found. The first two
// need the right to make namespaces, and the last needs the library of MPICH.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { remembering, TIME_CASES } from '../support/cases.js';
import {
  expectCloseResults,
  expectSameResults,
  problemFile,
  solveInFolder,
} from '../support/folders.js';
import { ANY_MACHINE, waverelaxOn } from '../support/mpi.js';
import { change, lively } from '../support/problems.js';
import {
  CLI,
  loadCsv,
  loadJson,
  ROOT,
  runProcess,
  temporaryFolder,
  waverelax,
} from '../support/shell.js';

const AS_ROOT = process.getuid() === 0 ? [] : ['--map-root-user'];

/** Resolves to the bytes on the network. */
async function onTwoHosts(problem) {
  const out = temporaryFolder();
  const script = join(ROOT, 'test', 'mpi', 'two-hosts.sh');
  const job = [
    '-np',
    '3',
    '--timeout',
    '100',
    ...ANY_MACHINE,
    process.execPath,
    CLI,
    'run',
    problemFile(problem),
    '--out',
    out,
    '--quiet',
    '--mpi',
  ];
  const { code, stderr } = await runProcess('unshare', [
    ...AS_ROOT,
    '--net',
    '--uts',
    script,
    ...job,
  ]);
  expect(code, stderr).toBe(0);
  expect(loadJson(out, 'summary.json').ranks).toBe(3);
  expectCloseResults(out, await solveInFolder(problem));
  return Number(stderr.trim().split('\n').at(-1));
}

test('ranks on two hosts solve over TCP, and the traffic does not grow with their subdomains', async () => {
  const problem = change(TIME_CASES.direct, {
    'domain.x.cells': 6000,
    'time.end': 0.04,
    'time.step': 1e-4,
    'output.every': 400,
  });
  const few = await onTwoHosts(problem);
  const many = await onTwoHosts(change(problem, { 'solver.subdomains': 300 }));
  // One value for each step has to cross, each way.
  expect(few).toBeGreaterThan(2 * 16 * 400);
  // One for each step and port of the first host would be 1.3 MB more.
  expect(many - few).toBeLessThan(3e5);
});

test('a disk that really fills ends the run, which resumes from a copy', async () => {
  const problem = change(remembering, { 'output.checkpoint': 0 });
  const [disk, copy] = [temporaryFolder(), temporaryFolder()];
  const script = `mount -t tmpfs -o size=128k tmpfs "$0" && "$2" "$3" run "$4" --out "$0" --quiet; echo $?; cp -r "$0/." "$1"`;
  const { stdout, stderr } = await runProcess('unshare', [
    ...AS_ROOT,
    '--mount',
    'sh',
    '-c',
    script,
    disk,
    copy,
    process.execPath,
    CLI,
    problemFile(problem),
  ]);
  expect(stdout).toBe('1\n');
  expect(stderr).toMatch(
    /error: fault: .*could not write .*no space left on device.* resumed from step/,
  );
  expect((await solve(problem, { out: copy, resume: true })).summary.resumedAt).toBeGreaterThan(0);
  expectSameResults(copy, await solveInFolder(problem));
});

test.each([
  [
    { WAVERELAX_MPI_LIBRARY: 'libmpich.so.12' },
    /--mpi: libmpich.so.12 is MPICH Version: \d.*only Open MPI is supported/,
  ],
  [{ WAVERELAX_MPI_LIBRARY: 'libm.so.6' }, /libm.so.6 is no MPI library/],
  [{ PMI_SIZE: '4' }, /PMI_SIZE is 4, but Open MPI sees one process/],
])('%j is refused by name', async (variables, message) => {
  const env = {
    ...process.env,
    OMPI_MCA_oob_tcp_if_include: 'lo',
    OMPI_MCA_btl: 'self',
    OMPI_MCA_pml: 'ob1',
    ...variables,
  };
  const outcome = await waverelax(['run', 'ramp', '--mpi'], { env, cwd: temporaryFolder() });
  expect(outcome).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('scale times a problem over ranks, and predicts more', async () => {
  const out = temporaryFolder();
  const file = problemFile(change(lively, { 'solver.subdomains': 24 }));
  const { code, stdout, stderr } = await waverelaxOn(3, [
    'scale',
    file,
    '--methods',
    'direct,preconditioned',
    '--repeats',
    '2',
    '--predict',
    '12',
    '--out',
    out,
    '--quiet',
  ]);
  expect(code, stderr).toBe(0);
  expect(stdout.match(/subdomains +ranks +threads/g)).toHaveLength(1);
  const { rows } = loadJson(out, 'scale.json');
  const series = [1, 2, 3].map((ranks) => ({
    kind: 'measured',
    ranks,
    threads: ranks,
    runs: 2,
    status: 'converged',
    difference: expect.closeTo(0, 8),
  }));
  const predicted = { kind: 'predicted', ranks: 12 };
  expect(rows).toMatchObject([
    { kind: 'baseline', ranks: 1 },
    ...series,
    predicted,
    ...series,
    predicted,
  ]);
  expect(rows[3].difference).toBeGreaterThan(0);
  expect(loadCsv(out, 'scale.csv').header).toMatch(/,ranks$/);
});

test('weak scaling grows with ranks and threads, and a row that fails loses no other', async () => {
  const file = problemFile(change(lively, { solver: { subdomains: 4, maxIterations: 2 } }));
  const { code, stdout } = await waverelaxOn(2, [
    'scale',
    file,
    '--weak',
    '--threads',
    '2',
    '--methods',
    'classical,direct',
    '--repeats',
    '1',
    '--json',
    '--quiet',
  ]);
  expect(code).toBe(1);
  const measured = JSON.parse(stdout).rows.filter(({ kind }) => kind === 'measured');
  expect(
    measured.map(({ ranks, threads, cells, status }) => [ranks, threads, cells, status]),
  ).toEqual([
    [1, 2, 200, 'max-iterations'],
    [2, 4, 400, 'max-iterations'],
    [1, 2, 200, 'converged'],
    [2, 4, 400, 'converged'],
  ]);
});
