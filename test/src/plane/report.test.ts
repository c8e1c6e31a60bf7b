import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeDensity } from '../../../src/report/density-code.js';
import { writeReport } from '../../../src/report/write.js';
import { solveInFolder } from '../../support/folders.js';
import { livelyPlane } from '../../support/plane.js';
import { change } from '../../support/problems.js';
import { figureOf, loadReport } from '../../support/reports.js';
import { loadNpy } from '../../support/shell.js';

/** Its bins have 3 × 3 nodes, and its snapshots are read in pieces that end within a column. */
const [NX, NY] = [301, 59];
const problem = change(livelyPlane, {
  'domain.x.cells': NX - 1,
  'domain.y.cells': NY - 1,
  'time.end': 0.02,
  solver: { subdomains: [3, 2] },
});

function expectLastFrame(report, { data }) {
  const { codes, heights, x, y } = figureOf(report, 'density-maps');
  expect([x.bins, y.bins]).toEqual([101, 20]);
  const peaks = Array(101 * 20).fill(0);
  for (let node = 0; node < NX * NY; node++) {
    const bin = 20 * Math.floor(node / NY / 3) + Math.floor((node % NY) / 3);
    peaks[bin] = Math.max(peaks[bin], data[2 * node] ** 2 + data[2 * node + 1] ** 2);
  }
  const bytes = Buffer.from(codes, 'base64').subarray(-2 * peaks.length);
  const shown = (bin) => decodeDensity(bytes.readUInt16LE(2 * bin), heights.at(-1));
  expect(peaks.filter((peak, bin) => !(Math.abs(shown(bin) - peak) <= 1e-3 * peak))).toEqual([]);
}

test('the maps have the peaks of the state and the cuts, from frames or from snapshots', async () => {
  const out = await solveInFolder(problem);
  const final = loadNpy(out, 'final.npy');
  const { times, x, y } = figureOf(loadReport(out), 'density-maps');
  expect({ times, x: x.cuts, y: y.cuts }).toEqual({ times: [0, 0.01, 0.02], x: [0, 1], y: [1] });
  expectLastFrame(loadReport(out), final);

  rmSync(join(out, 'report.json'));
  writeReport(out);
  expect(figureOf(loadReport(out), 'density-maps').times).toEqual([0, 0.02]);
  expect(JSON.stringify(loadReport(out))).toContain('(u_xx + u_yy)');
  expectLastFrame(loadReport(out), final);
});

test('the last state has its real part and its phase', async () => {
  const out = await solveInFolder(livelyPlane);
  const { data } = loadNpy(out, 'final.npy');
  const node = 7 * 14 + 3;
  const [re, im] = data.slice(2 * node);
  const shown = (id) => {
    const { levels, limit } = figureOf(loadReport(out), id);
    return (limit * Buffer.from(levels, 'base64').readInt8(node)) / 127;
  };
  expect(shown('last-state')).toBeCloseTo(re, 1);
  expect(shown('last-state-phase')).toBeCloseTo(Math.atan2(im, re), 1);
});
