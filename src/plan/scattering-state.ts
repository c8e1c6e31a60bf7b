// The stationary state of an inflow under p1 and fd2, with exact leads. It is marched from the far
// end, and then scaled so that its incoming part I has the amplitude. At the entry,
//
//     φ = I + O,     F = i a q (I − O)
//
// with the F of `equations/stationary-march.ts` and the q of `equations/inflow.ts`. Ranks march in
// turn, each over the nodes of its own tables.

import type { Coefficients } from '../../equations/coefficients.js';
import type { NodeRange } from '../../equations/grid.js';
import { type Inflow, outgoingSlope, type ScatteringState } from '../../equations/inflow.js';
import { type Front, march } from '../../equations/stationary-march.js';
import {
  add,
  type Complex,
  magnitude,
  multiply,
  reciprocal,
  scale,
  setComplex,
  sharedComplexArray,
  subtract,
  ZERO,
  ONE,
} from '../../numerics/complex.js';
import { lengthOf, type Portion } from '../../numerics/portion.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { Ranks } from '../../workers/ranks.js';
import type { LeadAtStart, Leads } from './leads.js';

export interface Device {
  readonly coefficients: Coefficients;
  readonly inflow: Inflow;
  readonly leads: Leads;
  /** The condition at the end that the wave does not enter by. */
  readonly farEnd: OperatorChoice;
  /** Those of this rank. They overlap those of its neighbours. */
  readonly nodes: NodeRange;
  readonly ranks: Ranks;
}

/** i a q. */
function admittance({ cells, potential }: LeadAtStart, energy: number): Complex {
  return scale(cells.kinetic, outgoingSlope(cells, energy, potential));
}

function firstFront({ leads: { exit }, farEnd, inflow }: Device): Front {
  const start = { node: exit.node, exponent: 0 };
  if (farEnd.kind === 'dirichlet') return { ...start, value: ZERO, flux: ONE };
  const flux = farEnd.kind === 'neumann' ? ZERO : admittance(exit, inflow.energy);
  return { ...start, value: ONE, flux };
}

/** The front where it reaches the nodes of this rank, and at the entry. */
function* marchInTurn(device: Device): Sliced<{ own: Front; last: Front }> {
  const { coefficients, inflow, leads, nodes, ranks } = device;
  const isLeftward = inflow.side === 'left';
  const starts = ranks.share(isLeftward ? nodes.last : nodes.first);
  const order = isLeftward ? [...starts.keys()].reverse() : [...starts.keys()];
  let front = firstFront(device);
  let own = front;
  for (const [turn, rank] of order.entries()) {
    if (rank === ranks.rank) {
      const to = turn + 1 < order.length ? starts[order[turn + 1]] : leads.entry.node;
      own = front;
      front = yield* march(coefficients, inflow.energy, [own, to]);
    }
    front = ranks.share(front)[rank];
  }
  return { own, last: front };
}

/** φ is `factor` times the value of a front with this exponent. */
function* tabulate(
  { coefficients, inflow, nodes }: Device,
  start: Front,
  factor: Complex,
  unitExponent: number,
): Sliced<Portion> {
  const values = sharedComplexArray(lengthOf(nodes));
  const keep = ({ node, value, exponent }: Front): void => {
    const { re, im } = scale(2 ** (exponent - unitExponent), multiply(factor, value));
    setComplex(values, node - nodes.first, re, im);
  };
  keep(start);
  const to = inflow.side === 'left' ? nodes.first : nodes.last;
  yield* march(coefficients, inflow.energy, [start, to], keep);
  return { first: nodes.first, values };
}

export function* lineScatteringState(device: Device): Sliced<ScatteringState> {
  const { inflow, leads } = device;
  const { own, last } = yield* marchInTurn(device);
  const atEntry = admittance(leads.entry, inflow.energy);
  const incoming = scale(0.5, add(last.value, multiply(last.flux, reciprocal(atEntry))));
  const passed = 2 ** -last.exponent / magnitude(incoming);
  const shares = {
    transmission: (Math.abs(firstFront(device).flux.im) / atEntry.im) * passed ** 2,
    reflection: (magnitude(subtract(last.value, incoming)) / magnitude(incoming)) ** 2,
  };
  if (!inflow.isSettled) return { shares };
  const factor = scale(inflow.amplitude, reciprocal(incoming));
  return { shares, state: yield* tabulate(device, own, factor, last.exponent) };
}
