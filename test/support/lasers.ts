// The molecules and pulses of Antoine, Lorin and Bandrauk (J. Sci. Comput. 64, 2015).

import { change } from './problems.js';

export const nuclei = (softening) =>
  `-0.5/sqrt((x - 1)^2 + ${softening}) - 0.5/sqrt((x + 1)^2 + ${softening})`;

/** The operators of the first, second and third order in each gauge. */
export const ORDERS = {
  length: [
    { kind: 'potential', order: 1 },
    { kind: 'gauge', order: 2 },
    { kind: 'gauge', order: 4 },
  ],
  velocity: [1, 2, 3].map((order) => ({ kind: 'potential', order })),
};

function molecule({ reach, cells, cuts, softening = 0.2, strength, halfCycles, end }) {
  const envelope = `${strength}*exp(-0.01*(t - ${end / 2})^2)`;
  return {
    equation: {
      potential: nuclei(softening),
      laser: { field: `${envelope}*sin(${halfCycles}*pi*t/${end})` },
    },
    domain: { x: { from: -reach, to: reach, cells }, boundary: ORDERS.length[1] },
    initial: { kind: 'ground-state' },
    time: { end, step: 0.05 },
    scheme: { space: 'fd2' },
    solver: {
      method: 'classical',
      subdomains: { cuts },
      transmission: ORDERS.length[1],
      // Its neighbours share two nodes.
      overlap: 1,
      guess: 'constant',
    },
  };
}

const twoA = molecule({ reach: 40, cells: 400, cuts: [10], strength: 0.1, halfCycles: 6, end: 32 });

/** By the paper's names. */
export const BENCHMARKS = {
  '2a': twoA,
  '2b': change(twoA, { 'domain.x.cells': 80, 'domain.x.refine': { from: -40, to: 10, ratio: 5 } }),
  '2c': molecule({ reach: 60, cells: 800, cuts: [15], strength: 0.6, halfCycles: 5, end: 32 }),
  '2d': molecule({ reach: 25, cells: 240, cuts: [5], strength: 0.3, halfCycles: 1, end: 5 }),
  3: molecule({
    reach: 25,
    cells: 500,
    cuts: [5, 15],
    softening: 1,
    strength: -0.15,
    halfCycles: 1,
    end: 10,
  }),
};
