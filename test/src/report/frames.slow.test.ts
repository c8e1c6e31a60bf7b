import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { planProblem } from '../../../src/plan/kinds.js';
import { execute } from '../../../src/run/execute.js';
import { createFilm, lineFrames } from '../../../subdomains/film.js';
import { expectClose } from '../../support/close.js';
import { change, equationKinds, lively, singleDomain } from '../../support/problems.js';
import { loadReport, plainPeaks, shownFrames } from '../../support/reports.js';
import { loadJson, loadNpy, temporaryFolder } from '../../support/shell.js';

/** 3001 nodes make bins of 3, which no cut respects. */
const fine = (problem, solver) => change(problem, { 'domain.x.cells': 3000, solver });
const iterated = { method: 'classical', subdomains: 3, window: 15 };

const cases = {
  ...Object.fromEntries(
    Object.entries(equationKinds).map(([kind, problem]) => [
      kind,
      fine(problem, { subdomains: 7, threads: 2 }),
    ]),
  ),
  'a single domain': singleDomain(fine(equationKinds['V(t, x)'], {})),
  'uneven cuts': fine(lively, { subdomains: { cuts: [-1.995, -1, 0.5, 0.505, 2] }, threads: 3 }),
  'a ring with overlap': change(fine(lively, { subdomains: 5, overlap: 7 }), {
    'domain.boundary': 'periodic',
  }),
  'an iteration with a memory': fine(lively, iterated),
  levels: fine(lively, { ...iterated, levels: 2 }),
  'subdomains that sleep': change(fine(lively, { subdomains: 23 }), {
    initial: 'exp(-400*(x+1)^2)',
    time: { end: 4e-5, step: 1e-6 },
  }),
};

test.each(Object.keys(cases))(
  'frames are the peaks of the states, and change no bit: %s',
  async (name) => {
    const problem = cases[name];
    const [filmed, plain] = [temporaryFolder(), temporaryFolder()];
    await solve(problem, { out: filmed });
    await execute(await planProblem(problem), { out: plain }, { isOneOfMany: true });
    for (const file of readdirSync(plain).filter((one) => one !== 'summary.json'))
      expect(readFileSync(join(filmed, file)).equals(readFileSync(join(plain, file)))).toBe(true);
    expect(loadJson(filmed, 'summary.json').sweeps).toBe(loadJson(plain, 'summary.json').sweeps);

    const states = [];
    await solve(change(problem, { 'output.every': 1 }), { onSnapshot: (one) => states.push(one) });
    const expected = states.flatMap(({ state }) => plainPeaks(state.re.data, 3));
    expectClose(loadNpy(filmed, 'frames.npy').data, expected, { relative: 1e-15 });
    const { times, measurements } = loadJson(filmed, 'report.json').frames;
    expect(times).toEqual(states.map(({ time }) => time));
    for (const key of ['time', 'mass', 'energy']) {
      const values = (rows) => rows.map((row) => row[key]);
      expectClose(values(measurements), values(states.slice(1, -1)), { relative: 1e-14 });
    }
  },
);

test('frames that fall inside windows change no bit, and the last is at the end', async () => {
  const problem = change(lively, { time: { end: 0.701, step: 1e-3 }, solver: { subdomains: 3 } });
  const out = temporaryFolder();
  const { final } = await solve(problem, { out });
  const states = [];
  const plain = await solve(change(problem, { 'output.every': 4 }), {
    onSnapshot: ({ state }) => states.push(plainPeaks(state.re.data, 1)),
  });
  expect(final.re.data).toEqual(plain.final.re.data);
  expectClose(loadNpy(out, 'frames.npy').data, states.flat(), { relative: 1e-15 });
});

test('4.2 million cells give a page under 5 MB, with a peak that is one node wide', async () => {
  const out = temporaryFolder();
  await solve(
    {
      domain: { x: { from: 0, to: 42, cells: 4_200_000 } },
      initial: 'abs(x - 17.00003) < 1e-6 ? 3 : 0.1',
      time: { end: 2e-16, step: 1e-16 },
    },
    { out },
  );
  expect(readFileSync(join(out, 'report.html')).length).toBeLessThan(5e6);
  const frames = shownFrames(loadReport(out));
  expect(frames).toHaveLength(3);
  for (const frame of frames) {
    const peaks = frame.flatMap((value, bin) => (value > 0.011 ? [{ value, bin }] : []));
    expect(peaks).toEqual([{ value: expect.closeTo(9, 6), bin: Math.floor(1_700_003 / 3001) }]);
  }
});

test.each([
  [1399, 1e12],
  [4.2e6, 500],
  [1e9, 1e6],
])('the film of %d cells and %d steps stays under 2.3 MB', (cells, steps) => {
  const film = createFilm(lineFrames({ cells, periodic: false }), { end: 1, steps });
  expect(film.values.byteLength).toBeLessThan(2.3e6);
  expect(steps / film.interval).toBeGreaterThanOrEqual(50);
});
