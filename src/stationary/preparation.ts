// Gives every level its potential and its start.

import { largestPart } from '../../numerics/complex.js';
import { nodeChunks } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';

import type { Sliced } from '../../numerics/sliced.js';
import { sampledNodes } from '../../subdomains/stationary/hand.js';
import { NonlinearTerm } from '../../subdomains/stationary/nonlinear-term.js';
import { BLANK_ORDER, Recorded, Task } from '../../subdomains/stationary/order.js';
import { Sampling } from '../../subdomains/stationary/sampling.js';
import { lowestOf } from '../../subdomains/stationary/tools.js';
import type { Crew } from '../../workers/crew.js';
import { ALONE, type Ranks } from '../../workers/ranks.js';
import { Line } from './line.js';
import { spread } from './nudges.js';
import { OuterEnds } from './outer-ends.js';
import type { Search } from './search.js';
import { average, handOut } from './transfer.js';

/** Returns the least V. */
function* sample(crew: Crew): Sliced<number> {
  const { equation, levels } = crew.workspace;
  const [finest] = levels;
  const records = yield* crew.carryOut({ ...BLANK_ORDER, task: Task.sample });
  for (let subdomain = 0; subdomain < records.count; subdomain++) {
    if (!Number.isNaN(records.at(subdomain, Recorded.sample.lowest))) continue;
    new Sampling(equation).fill(sampledNodes(finest, subdomain), finest);
  }
  return records.least(Recorded.sample.lowest);
}

/**
 * With a lumped mass, V at a wall plays no part, and may be as large as a singularity makes it. It
 * takes its neighbour's value, so that it spoils neither the coarse levels nor the least V, which
 * is returned.
 */
function levelWalls(
  { ends, equation }: Search,
  potential: Float64Array,
  lowest: number,
  ranks: Ranks,
): number {
  if (equation.massCoupling !== 0) return lowest;
  const last = potential.length - 1;
  const wasAtAnEnd = ranks.any(Math.min(potential[0], potential[last]) === lowest);
  if (ends.at(0)?.kind === 'dirichlet' && !equation.isMirrored && ranks.leads)
    potential[0] = potential[1];
  if (ends.at(1)?.kind === 'dirichlet' && ranks.rank === ranks.count - 1)
    potential[last] = potential[last - 1];
  return wasAtAnEnd ? ranks.least(lowestOf(potential)) : lowest;
}

/** Its size is of no account, so it is brought near 1 before it is squared. */
function scaleStart(
  { equation: { start } }: Search,
  values: Float64Array,
  ends: OuterEnds,
  ranks: Ranks,
): void {
  if (!start) return;
  ends.impose(values, ranks);
  const largest = ranks.largest(largestPart(values));
  if (largest === 0) {
    const reason =
      'it is zero at every node that is free, and a zero state cannot be normalised. Give ' +
      'another start, or leave it out.';
    throw new InputError(start.key, start.given, reason);
  }
  for (let node = 0; node < values.length; node++) values[node] /= largest;
}

/** Throws what a run would throw about the values of V and of the start, and solves nothing. */
export function inspect(search: Search): void {
  const [{ grid }] = search.levels;
  const [potential, state] = [new Float64Array(grid.cells + 1), new Float64Array(grid.cells + 1)];
  const sampling = new Sampling(search.equation);
  for (const nodes of nodeChunks({ ...grid, periodic: false }))
    sampling.fill(nodes, { first: 0, potential, states: [state, state] });
  scaleStart(search, state, new OuterEnds(search.ends, search.equation, 0), ALONE);
}

/** Has a level read the start, which is a constant unless one was given. */
export function* adoptStart(line: Line, isSpread: boolean): Sliced {
  const { nonlinearity, potential, mass, start } = line.crew.workspace.equation;
  if (!start) line.values.fill(1);
  else if (isSpread) spread(line);
  yield* line.adopt();
  if (Number.isFinite(line.reading.residual + line.reading.energy)) return;
  if (nonlinearity) new NonlinearTerm(nonlinearity, mass).requireFinite(line.stretch);
  // Another rank may be able to name the place.
  line.ranks.meet();
  const isNonlinear = nonlinearity && !(Math.abs(line.reading.nonlinearEnergy) < 1e150);
  const { key, given } = isNonlinear ? nonlinearity : potential;
  throw new InputError(key, given, 'it makes the energy too large for double precision.');
}

/** The finest first. */
export function* prepareLines(search: Search, crew: Crew): Sliced<Line[]> {
  const { levels } = crew.workspace;
  const ranks = crew.ranksOf(levels[0]);
  const lowest = levelWalls(search, levels[0].potential, yield* sample(crew), ranks);
  const ends = new OuterEnds(search.ends, search.equation, lowest);
  const lines = levels.map((_, index) => new Line(crew, index, ends));
  scaleStart(search, lines[0].values, ends, ranks);
  for (let index = 1; index < levels.length; index++) {
    // A pilot may be finer than the coarsest level.
    const finer = lines[index < search.levels.length ? index - 1 : 0];
    average(finer, levels[index], ({ potential }) => potential);
    if (search.equation.start) average(finer, levels[index], ({ states }) => states[0]);
    yield;
  }
  for (const line of lines) {
    if (line.level.flows) handOut(line, line.level.potential, line.level.flowPotential);
  }
  return lines;
}
