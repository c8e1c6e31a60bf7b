// A stationary run on a rectangle, as the time loop sees it. Coarser grids each give the next its start.

import { type ComplexArray, complexArray } from '../../../numerics/complex.js';
import type { PlaneLayout } from '../../../subdomains/plane/decomposition.js';
import type { Field } from '../../../equations/field.js';
import type { Advance, Evolution, Sighting } from '../../run/evolution.js';
import { isFailure } from '../../run/failure.js';
import type { Keeper, Kept } from '../../run/keeping.js';
import type { Findings, LevelSummary } from '../../run/result.js';
import { COARSE_TOLERANCE } from '../../schwarz/interface-method.js';
import type { Witness } from '../../stationary/approach.js';
import { regridded } from '../fields.js';
import { realParts } from './patch.js';
import type { Resolvent } from './resolvent.js';
import type { PlaneSearch } from './search.js';
import { PlaneSettling, type Standing } from './settling.js';
import { caveats } from './verdict.js';

/** Starts the boxes of a level. The finest is 0, and the others take its `rankStarts`. */
export type Opener = (level: number, rankStarts?: readonly number[]) => Promise<Resolvent>;

async function settlingOf(search: PlaneSearch, resolvent: Resolvent): Promise<PlaneSettling> {
  try {
    return new PlaneSettling(search, resolvent);
  } catch (error) {
    await resolvent.close();
    throw error;
  }
}

function handOver({ hamiltonian: from }: PlaneSettling, to: PlaneSettling): void {
  const { patch } = to.hamiltonian;
  const table = from.patch.gathered(from.state, 'initial');
  to.restartFrom(realParts(patch.sample(regridded(table, from.patch.grids, patch.grids))));
}

export class PlaneStationaryEvolution implements Evolution {
  /** The coarsest first. */
  private summaries: LevelSummary[] = [];
  private readonly warnings: string[] = [];
  private readonly field: ComplexArray;

  private constructor(
    private readonly search: PlaneSearch,
    private readonly coarser: readonly PlaneLayout[],
    private readonly open: Opener,
    private readonly finest: PlaneSettling,
  ) {
    this.field = complexArray(finest.hamiltonian.patch.size);
  }

  static async start(
    search: PlaneSearch,
    coarser: readonly PlaneLayout[],
    open: Opener,
  ): Promise<PlaneStationaryEvolution> {
    const finest = await settlingOf(search, await open(0));
    return new PlaneStationaryEvolution(search, coarser, open, finest);
  }

  get sweeps(): number {
    return this.finest.summary.sweeps;
  }

  get findings(): Findings {
    return this.coarser.length > 0 ? { levels: [...this.summaries, this.finest.summary] } : {};
  }

  /** At all nodes, on every rank. */
  get wholeState(): Field {
    const { patch, state } = this.finest.hamiltonian;
    return patch.gathered(state, 'initial', Math.sqrt(this.search.mass));
  }

  /** Each step has a length of its own, so they are counted. */
  timeAt(level: number): number {
    return level;
  }

  async advance(_limit: number, witness: Witness): Promise<Advance> {
    const { finest, warnings } = this;
    const { length } = this.coarser;
    if (this.summaries.length < length) await this.climb(witness);
    await finest.advance(length > 0 ? (row) => witness({ ...row, level: length }) : witness);
    const { steps: level, stop, isOver } = finest.standing;
    const canSave = !isFailure(stop);
    if (isOver && canSave) warnings.push(...caveats(finest.hamiltonian, finest.reading));
    const { exhaustion } = finest;
    const isLast = isOver || exhaustion !== undefined;
    return { level, stop: exhaustion ?? stop, isLast, canSave, warnings };
  }

  observe(): Promise<Sighting> {
    const { field } = this;
    const { mass } = this.search;
    const { hamiltonian, reading } = this.finest;
    const { patch, state } = hamiltonian;
    const scale = Math.sqrt(mass);
    for (let node = 0; node < state.length; node++) field[2 * node] = scale * state[node];
    return Promise.resolve({
      ...{ field, mass },
      first: patch.columns.first * patch.rows,
      energy: mass * reading.energy,
      stationary: { chemicalPotential: reading.mu, residual: reading.residual },
    });
  }

  save(keeper: Keeper): Promise<void> {
    const { standing, resolvent, hamiltonian } = this.finest;
    keeper.put('settling', { ...standing, sweeps: this.sweeps } satisfies Standing);
    keeper.put('levels', this.summaries);
    for (const [box, values] of resolvent.strips(hamiltonian.state))
      keeper.put('state', values, box);
    return Promise.resolve();
  }

  /** The state alone decides the answer, so it serves as a start. */
  restore(kept: Kept): Promise<void> {
    const { finest } = this;
    const state = finest.hamiltonian.patch.create();
    for (const [box, values] of finest.resolvent.strips(state))
      values.set(kept.get('state', box) as Float64Array);
    finest.restartFrom(state);
    finest.standing = kept.get('settling') as Standing;
    this.summaries = kept.get('levels') as LevelSummary[];
    return Promise.resolve();
  }

  close(): Promise<void> {
    return this.finest.resolvent.close();
  }

  private async climb(witness: Witness): Promise<void> {
    const { length } = this.coarser;
    let below: PlaneSettling | undefined;
    for (let level = 0; level < length; level++)
      below = await this.settle(length - level, below, (row) => witness({ ...row, level }));
    if (below) handOver(below, this.finest);
  }

  /** Returns the level, unless it has failed. */
  private async settle(
    depth: number,
    below: PlaneSettling | undefined,
    witness: Witness,
  ): Promise<PlaneSettling | undefined> {
    const { search } = this;
    const layout = this.coarser[depth - 1];
    const tolerance = Math.max(search.tolerance ?? 0, COARSE_TOLERANCE);
    const start =
      search.start && regridded(search.start, search.layout.equation.grids, layout.equation.grids);
    const resolvent = await this.open(depth, this.finest.resolvent.rankStarts);
    const level = await settlingOf({ ...search, layout, tolerance, start }, resolvent);
    try {
      if (below) handOver(below, level);
      while (!level.standing.isOver && !level.exhaustion) await level.advance(witness);
    } finally {
      await resolvent.close();
    }
    const { summary, standing } = level;
    this.summaries.push(summary);
    if (!isFailure(standing.stop)) return level;
    this.warnings.push(
      `the level of ${summary.cells} cells failed, and the run went on without it: ${standing.stop.reason}`,
    );
    return undefined;
  }
}
