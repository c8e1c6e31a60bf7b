// The state on one level, and what can be asked about it. See `equations/stationary.ts`.

import { cellWidth } from '../../equations/grid.js';
import type { Pair } from '../../numerics/chains.js';
import { largestPart } from '../../numerics/complex.js';
import type { Sliced } from '../../numerics/sliced.js';

import type { Stretch } from '../../subdomains/stationary/nonlinear-term.js';
import { BLANK_ORDER, type Order, Recorded, Task } from '../../subdomains/stationary/order.js';
import { type Level, RECORD_LENGTH } from '../../subdomains/stationary/workspace.js';
import { type Crew, Records } from '../../workers/crew.js';
import { ALONE, type Ranks } from '../../workers/ranks.js';
import { InterfaceChain } from './interface-chain.js';
import type { OuterEnds, Rim } from './outer-ends.js';

/** A state of mass 1: a copy of the level's, times `scale`. */
interface Stored {
  readonly source: number;
  readonly scale: number;
}

/** Energies are for a unit of mass. */
export interface Reading extends Stored {
  readonly energy: number;
  readonly mu: number;
  readonly kinetic: number;
  readonly nonlinearEnergy: number;
  readonly lowestNonlinear: number;
  /** ‖H u − μ u‖ in L², and the size of the terms in it, against which it is judged. */
  readonly residual: number;
  readonly energyScale: number;
  /** S at the outer ends. */
  readonly ends: Pair;
  readonly rim: Rim;
}

/** A = H − shift · M, condensed, with the right sides r = H u − μ M u and M u. */
export interface Factored {
  readonly order: Partial<Order>;
  readonly chain: InterfaceChain;
}

export interface Trial {
  readonly reading: Reading;
  /** The norm of the correction. */
  readonly change: number;
}

/** The record of a residual that these neighbours would have, as one subdomain. */
function joinResiduals(records: Records): Float64Array {
  const { inner, left, right } = Recorded.residual;
  const joined = new Float64Array(RECORD_LENGTH);
  joined[inner] = records.ownSum(inner);
  for (let next = 1; next < records.count; next++) {
    joined[inner] += (records.at(next - 1, right) + records.at(next, left)) ** 2;
  }
  joined[left] = records.at(0, left);
  joined[right] = records.at(records.count - 1, right);
  return joined;
}

export class Line {
  readonly level: Level;
  /** Those that share it. */
  readonly ranks: Ranks;
  /** Whether the equation has no nonlinear term, or that is left out for now. */
  isLinear: boolean;
  private current?: Reading;

  constructor(
    readonly crew: Crew,
    /** The place of the level in the workspace. */
    readonly index: number,
    readonly ends: OuterEnds,
  ) {
    this.level = crew.workspace.levels[index];
    this.ranks = crew.ranksOf(this.level);
    this.isLinear = !crew.workspace.equation.nonlinearity;
  }

  get reading(): Reading {
    if (!this.current) throw new Error('a level was read before it had a state');
    return this.current;
  }

  /** The state on this rank, up to the factor `reading.scale`. */
  get values(): Float64Array {
    return this.level.states[this.current?.source ?? 0];
  }

  get stretch(): Stretch {
    return {
      grid: this.level.grid,
      first: this.level.first,
      values: this.values,
      scale: this.reading.scale,
    };
  }

  /** The largest size of `values`, on any rank. */
  get height(): number {
    return this.ranks.largest(largestPart(this.values));
  }

  /** a/h². */
  get gridEnergy(): number {
    return this.crew.workspace.equation.kinetic / cellWidth(this.level.grid) ** 2;
  }

  /** An array over the nodes, less the last if the next rank has that too. */
  unshared(values: Float64Array): Float64Array {
    return this.ranks.rank === this.ranks.count - 1 ? values : values.subarray(0, -1);
  }

  accept(reading: Reading): void {
    this.current = reading;
  }

  /** Takes what has been written into `values` as the state, after normalising it. */
  *adopt(): Sliced {
    const source = this.current?.source ?? 0;
    this.ends.impose(this.values, this.ranks);
    const records = yield* this.run(Task.mass, { source });
    this.current = yield* this.read(source, records.sum(Recorded.state.mass));
  }

  /** With `differentiates`, A is the Jacobian. */
  *factor(shift: number, differentiates: boolean, ends = this.reading.ends): Sliced<Factored> {
    const { source, scale, mu } = this.reading;
    const order = { source, scale, mu, shift, differentiates: Number(differentiates) };
    const records = yield* this.run(Task.condense, order);
    const { closure, loads } = this.ends.close(ends, this.reading.rim);
    return { order, chain: new InterfaceChain(records, closure, loads) };
  }

  /** The state keep · u + A⁻¹ (weights[0] · r + weights[1] · M u), in the spare copy. */
  *attempt({ order, chain }: Factored, keep: number, weights: Pair): Sliced<Trial> {
    const target = 1 - this.reading.source;
    const [ofResidual, ofMass] = weights;
    chain.solve(weights, this.crew.workspace.incoming);
    const records = yield* this.run(Task.expand, { ...order, target, keep, ofResidual, ofMass });
    const change = Math.sqrt(records.sum(Recorded.state.squaredChange));
    return { change, reading: yield* this.read(target, records.sum(Recorded.state.mass)) };
  }

  /** The energy of the nonlinear term, if the state were squeezed to 1/factor of its width. */
  *squeezedEnergy(factor: number): Sliced<number> {
    const { source, scale } = this.reading;
    const records = yield* this.run(Task.weigh, { source, scale: Math.sqrt(factor) * scale });
    return records.sum(Recorded.weigh.nonlinearEnergy) / factor;
  }

  run(task: number, order: Partial<Order>): Sliced<Records> {
    return this.crew.carryOut({
      ...BLANK_ORDER,
      ...order,
      task,
      isLinear: Number(this.isLinear),
      level: this.index,
    });
  }

  private rimOf({ source, scale }: Stored): Rim {
    const { grid, states, potential } = this.level;
    const atRim = (own: Float64Array): number[] => {
      const last = own.length - 1;
      const all = this.ranks.gather(Float64Array.of(own[0], own[1], own[last - 1], own[last]));
      return [all[0], all[1], all[all.length - 2], all[all.length - 1]];
    };
    return { grid, scale, values: atRim(states[source]), potential: atRim(potential) };
  }

  private *read(source: number, mass: number): Sliced<Reading> {
    const stored = { source, scale: 1 / Math.sqrt(mass) };
    const { equation } = this.crew.workspace;
    const { from, to } = this.level.grid;
    const records = yield* this.run(Task.weigh, stored);
    const places = Recorded.weigh;
    const [kinetic, potential] = [records.sum(places.kinetic), records.sum(places.potential)];
    const [nonlinear, nonlinearEnergy] = [
      records.sum(places.nonlinear),
      records.sum(places.nonlinearEnergy),
    ];
    const lowestNonlinear = records.least(places.lowestNonlinear);
    const inside = kinetic + potential + nonlinear;
    const rim = this.rimOf(stored);
    const { mu, ends } = this.ends.balance(rim, inside);
    // The least V may lie in a spike that the state hardly feels.
    const potentialSize = Math.min(Math.abs(potential - this.ends.lowest), Math.abs(potential));
    return {
      ...{ ...stored, mu, ends, rim, kinetic, nonlinearEnergy, lowestNonlinear },
      energy: mu - nonlinear + nonlinearEnergy,
      energyScale:
        kinetic + potentialSize + Math.abs(nonlinear) + equation.kinetic / (to - from) ** 2,
      residual: yield* this.residual(stored, mu, ends, rim),
    };
  }

  /** A row of the weak form is the strong residual times the length that its node stands for. */
  private *residual(stored: Stored, mu: number, ends: Pair, rim: Rim): Sliced<number> {
    const own = joinResiduals(yield* this.run(Task.residual, { ...stored, mu }));
    const all = joinResiduals(new Records(this.ranks.gather(own), this.ranks.count, ALONE));
    const { inner, left, right } = Recorded.residual;
    const { closure, loads } = this.ends.close(ends, rim);
    const rows = [all[left] + loads[0], all[right] + loads[1]];
    let sum = all[inner];
    if (closure === 'ring') sum += (rows[0] + rows[1]) ** 2;
    else rows.forEach((row, side) => (sum += closure[side] === Infinity ? 0 : 2 * row * row));
    return Math.sqrt(sum / cellWidth(this.level.grid));
  }
}
