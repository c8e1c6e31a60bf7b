// Tasks on a state that is one array over a rank's part of the line, cut at shared nodes. Each subdomain
// condenses its inner nodes onto its two ends, and expands again once the values there are known.

import type { Chains, CondensedChain, Pair } from '../../numerics/chains.js';
import { massOf, type Profile } from '../../numerics/profile.js';
import type { Quantity } from './nonlinear-term.js';
import { Recorded } from './order.js';
import { type Batch, NEGLIGIBLE, tailFloor, type Tools } from './tools.js';

function partOf({ level }: Batch, subdomain: number, values: Float64Array): Float64Array {
  const { cuts } = level;
  return values.subarray(cuts[subdomain], cuts[subdomain + 1] + 1);
}

function cellsOf({ level, subdomains }: Batch): number[] {
  const { cuts } = level;
  return subdomains.map((subdomain) => cuts[subdomain + 1] - cuts[subdomain]);
}

/** Each subdomain in turn, with V, N and perhaps a third quantity as the weights of its profile. */
function forEachProfile(
  tools: Tools,
  batch: Batch,
  third: Quantity | undefined,
  visit: (profile: Profile, subdomain: number, lane: number) => void,
): void {
  const { order, level } = batch;
  const nonlinearity = order.isLinear ? undefined : tools.nonlinearity;
  const { profile } = tools.lanesFor(cellsOf(batch));
  batch.subdomains.forEach((subdomain, lane) => {
    const stored = partOf(batch, subdomain, level.states[order.source]);
    const { values } = profile.load(stored, partOf(batch, subdomain, level.potential));
    const first = level.first + level.cuts[subdomain];
    const stretch = { grid: level.grid, first, values, scale: order.scale };
    if (nonlinearity) nonlinearity.evaluate('value', stretch, profile.second);
    else profile.second.fill(0);
    if (nonlinearity && third) nonlinearity.evaluate(third, stretch, profile.third);
    else profile.third.fill(0);
    visit(profile, subdomain, lane);
  });
}

function recordAll<Name extends string>(
  tools: Tools,
  subdomain: number,
  places: Readonly<Record<Name, number>>,
  results: Readonly<Record<Name, number | Pair>>,
): void {
  for (const name in places) {
    const result: number | Pair = results[name];
    const values = typeof result === 'number' ? [result] : result;
    values.forEach((value, index) => tools.record(subdomain, places[name] + index, value));
  }
}

/** Reads `source`. All other tasks here also read `scale`. */
export function mass(tools: Tools, batch: Batch): void {
  for (const subdomain of batch.subdomains) {
    const values = partOf(batch, subdomain, batch.level.states[batch.order.source]);
    tools.record(subdomain, Recorded.state.mass, massOf(batch.weights, values));
  }
}

export function weigh(tools: Tools, batch: Batch): void {
  const squared = batch.order.scale ** 2;
  forEachProfile(tools, batch, 'energy', (profile, subdomain) => {
    const { ofRises, means, lowest } = profile.sums(batch.weights);
    const [potential, nonlinear, nonlinearEnergy] = means.map((mean) => squared * mean);
    const energies = { kinetic: squared * ofRises, potential, nonlinear, nonlinearEnergy };
    recordAll(tools, subdomain, Recorded.weigh, { ...energies, lowestNonlinear: lowest });
  });
}

/** Reads `mu`. The end rows are recorded as they are, since a neighbour has a share in each. */
export function residual(tools: Tools, batch: Batch): void {
  const { mu, scale } = batch.order;
  forEachProfile(tools, batch, undefined, (profile, subdomain) => {
    recordAll(tools, subdomain, Recorded.residual, profile.residual(batch.weights, mu, scale));
  });
}

function condenseBatch(tools: Tools, batch: Batch): [Chains, CondensedChain[]] {
  const { mu: offset, shift, scale, differentiates } = batch.order;
  const cells = cellsOf(batch);
  const { chains } = tools.lanesFor(cells);
  forEachProfile(tools, batch, differentiates ? 'derivative' : undefined, (profile, _, lane) =>
    profile.assemble(batch.weights, { offset, shift, scale }, lane),
  );
  return [chains, chains.condense(cells, NEGLIGIBLE * batch.weights.stiffness)];
}

/** Reads `mu`, `shift` and `differentiates`. The right sides are the residual and M u. */
export function condense(tools: Tools, batch: Batch): void {
  const [, condensed] = condenseBatch(tools, batch);
  batch.subdomains.forEach((one, lane) =>
    recordAll(tools, one, Recorded.condense, condensed[lane]),
  );
}

/** Both neighbours write the same value at the node that they share. */
function addCorrection(tools: Tools, batch: Batch, { arrays, lanes }: Chains, lane: number): void {
  const { order, level, weights, subdomains } = batch;
  const subdomain = subdomains[lane];
  const values = partOf(batch, subdomain, level.states[order.source]);
  const next = partOf(batch, subdomain, level.states[order.target]);
  const { first: corrections } = arrays;
  const kept = order.keep * order.scale;
  const floor = tailFloor(level);
  const last = values.length - 1;
  let squares = 0;

  for (let node = 0; node <= last; node++) {
    const correction = corrections[lanes * node + lane];
    const value = kept * values[node] + correction;
    next[node] = node === 0 || node === last ? value : value + floor;
    squares += correction * correction;
  }
  tools.record(subdomain, Recorded.state.mass, massOf(weights, next));
  tools.record(subdomain, Recorded.state.squaredChange, 2 * (weights.near + weights.far) * squares);
}

/**
 * Also reads `keep`, `ofResidual` and `ofMass`, and the correction at each port. Condensing again
 * saves a large array of factors, whose fresh memory would cost as much.
 */
export function expand(tools: Tools, batch: Batch): void {
  const { order, subdomains } = batch;
  const { incoming } = tools.workspace;
  const [chains] = condenseBatch(tools, batch);
  const ends = subdomains.map((one): Pair => [incoming[2 * one], incoming[2 * one + 1]]);
  chains.expand(ends, [order.ofResidual, order.ofMass]);
  subdomains.forEach((_, lane) => addCorrection(tools, batch, chains, lane));
}
