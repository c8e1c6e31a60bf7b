// The figure of a state of three or more electrons, which no map can show: the density of electrons on
// the line, n(x) = Σᵢ ∫ |ψ|² δ(x − xᵢ).

import { cellWidth, type Grid, nodeCount, nodePosition } from '../../equations/grid.js';
import { brief } from '../describe/text.js';
import { chart } from './blocks.js';
import type { Chart, Point } from './content.js';
import { type StoredState, storedStates } from './snapshots.js';
import { gridOf, isStationary, type StoredRun } from './stored-run.js';

const MOST_CURVES = 5;

function densityOf(state: StoredState, grid: Grid, electrons: number): Point[] {
  const nodes = nodeCount(grid);
  const sums = new Float64Array(nodes);
  for (const [values, first] of state.pieces(0, state.nodes)) {
    for (let at = 0; at < values.length; at += 2) {
      const density = values[at] ** 2 + values[at + 1] ** 2;
      for (let axis = 0, rest = first + at / 2; axis < electrons; axis++) {
        sums[rest % nodes] += density;
        rest = Math.floor(rest / nodes);
      }
    }
  }
  const volume = cellWidth(grid) ** (electrons - 1);
  return Array.from(sums, (sum, node) => [nodePosition(grid, node), volume * sum]);
}

export function electronDensity(run: StoredRun, electrons: number): Chart[] {
  const grid = gridOf(run.summary);
  const states = storedStates(run, MOST_CURVES, new Array<number>(electrons).fill(nodeCount(grid)));
  const isOne = isStationary(run.summary);
  return chart({
    id: 'electron-density',
    title: 'Density of electrons',
    shape: 'wide',
    x: { label: 'x' },
    y: { label: 'n(x)', includes: [0] },
    series: (isOne ? states.slice(-1) : states).map((state) => ({
      name: isOne ? '' : `t = ${brief(state.time)}`,
      style: 'line',
      points: densityOf(state, grid, electrons),
    })),
  });
}
