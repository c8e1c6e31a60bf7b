import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { figureOf, loadReport } from '../../support/reports.js';
import { temporaryFolder, waverelax } from '../../support/shell.js';
import { readTable } from '../../support/studies.js';
import { within } from '../../support/waves.js';

function folderWithBarrier() {
  const cwd = temporaryFolder();
  const problem = {
    equation: { potential: '2/cosh(x)^2' },
    domain: {
      x: { from: -12, to: 12, step: 0.005 },
      boundary: 'transparent',
      inflow: { energy: 2 },
    },
    initial: 'scattering-state',
    time: { end: 0.01, step: 0.01 },
  };
  writeFileSync(join(cwd, 'barrier.json'), JSON.stringify(problem));
  return cwd;
}

/** The closed form of the Pöschl–Teller barrier. */
function throughBarrier(energy) {
  const open = Math.sinh(Math.PI * Math.sqrt(energy)) ** 2;
  return open / (open + Math.cosh((Math.PI / 2) * Math.sqrt(7)) ** 2);
}

test('run prints the two shares', async () => {
  const { stdout } = await waverelax(['run', 'barrier.json'], { cwd: folderWithBarrier() });
  const shares = /^scattering +transmission (\S+), reflection (\S+)$/m.exec(stdout).slice(1);
  const passed = throughBarrier(2);
  expect(shares.map(Number)).toEqual([within(1e-4, passed), within(1e-4, 1 - passed)]);
});

test('check shows the inflow, and warns as a run would', async () => {
  const coarse = ['--set', 'domain.x.step=0.6', '--set', 'initial=0'];
  const { stdout, stderr } = await waverelax(['check', 'barrier.json', ...coarse], {
    cwd: folderWithBarrier(),
  });
  expect(stdout).toMatch(/^inflow +from the left, of energy 2 and amplitude 1$/m);
  expect(stderr).toMatch(/^warning: the grid does not resolve domain.inflow.*\n$/);
});

test('a sweep lists and draws the transmission, and leaves out an energy that cannot enter', async () => {
  const cwd = folderWithBarrier();
  const vary = ['--vary', 'domain.inflow.energy=0:3:1', '--jobs', '1'];
  const { code, stdout } = await waverelax(['sweep', 'barrier.json', ...vary, '--out', 'out'], {
    cwd,
  });
  const [refused, ...rows] = readTable(readFileSync(join(cwd, 'out', 'sweep.csv'), 'utf8'));
  const curve = [1, 2, 3].map((energy) => [energy, within(1e-4, throughBarrier(energy))]);
  expect(code).toBe(1);
  expect(stdout).toMatch(/ energy +transmission +reflection +seconds\n/);
  expect(refused.status).toBe('bad-input');
  expect(refused).not.toHaveProperty('transmission');
  expect(rows.map((row) => [row['domain.inflow.energy'], row.transmission])).toEqual(curve);
  expect(rows.map((row) => [row['domain.inflow.energy'], 1 - row.reflection])).toEqual(curve);
  expect(figureOf(loadReport(cwd, 'out'), 'transmission').series[0].points).toEqual(curve);
});
