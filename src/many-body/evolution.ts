// A many-body run, as the time loop sees it. The coordinator drives the boxes, and ψ is their mean.

import type { ComplexArray } from '../../numerics/complex.js';
import type { Advance, Evolution, Sighting } from '../run/evolution.js';
import { type Failure, isFailure } from '../run/failure.js';
import type { Keeper, Kept } from '../run/keeping.js';
import type { Iteration, Stationarity } from '../run/result.js';
import type { NormalisedFlow } from './flow.js';
import { tails } from './lookout.js';
import type { Mesh } from './mesh.js';

/** Gives ψ at the nodes, times a factor. */
export type FieldReader = (factor: number) => ComplexArray;

/** It takes no frames, since no box knows ψ where it overlaps another. */
export class ManyBodyEvolution implements Evolution {
  protected level = 0;

  constructor(
    protected readonly coordinator: Evolution,
    protected readonly read: FieldReader,
    private readonly measure?: (field: ComplexArray, time: number) => Sighting['laser'],
  ) {}

  get sweeps(): number {
    return this.coordinator.sweeps;
  }

  timeAt(level: number): number {
    return this.coordinator.timeAt(level);
  }

  /** The coordinator's warning of a falling amplitude offers methods that these boxes lack. */
  async advance(limit: number, onIteration: (row: Iteration) => Promise<void>): Promise<Advance> {
    const { level, stop, canSave } = await this.coordinator.advance(limit, onIteration);
    this.level = level;
    return { level, stop, canSave };
  }

  async observe(): Promise<Sighting> {
    const { mass, energy } = await this.coordinator.observe();
    const field = this.read(1);
    const laser = this.measure?.(field, this.timeAt(this.level));
    return { field, first: 0, mass, energy, laser };
  }

  save(keeper: Keeper): Promise<void> {
    keeper.put('level', this.level);
    return this.coordinator.save(keeper);
  }

  restore(kept: Kept): Promise<void> {
    this.level = kept.get('level') as number;
    return this.coordinator.restore(kept);
  }

  close(): Promise<void> {
    return this.coordinator.close();
  }
}

export interface Goal {
  readonly tolerance: number;
  readonly maxSteps: number;
  readonly mesh: Mesh;
}

/** Of the energy. A larger gap between its two estimates deserves a warning. */
const LARGEST_GAP = 5e-3;

export class ManyBodySettling extends ManyBodyEvolution {
  constructor(
    coordinator: Evolution,
    read: FieldReader,
    private readonly flow: NormalisedFlow,
    private readonly goal: Goal,
  ) {
    super(coordinator, read);
  }

  /** The state is judged at the end of a window, since only there have the boxes agreed. */
  override async advance(
    limit: number,
    onIteration: (row: Iteration) => Promise<void>,
  ): Promise<Advance> {
    const advance = await super.advance(limit, onIteration);
    const { reading } = this.flow;
    if (!advance.canSave || isFailure(advance.stop) || !reading) return advance;
    const { tolerance, maxSteps, mesh } = this.goal;
    if (!(reading.residual <= tolerance * Math.max(1, Math.abs(reading.chemicalPotential))))
      return advance.level < maxSteps ? advance : { ...advance, stop: this.exhaustion(reading) };
    const warnings = [...(await this.doubts(reading)), ...tails(mesh, { field: this.read(1) })];
    return { ...advance, isLast: true, warnings };
  }

  /** Before the first step there is only the Rayleigh quotient, and no residual. */
  override async observe(): Promise<Sighting> {
    const { mass, energy } = await this.coordinator.observe();
    const stationary = this.flow.reading ?? { chemicalPotential: energy / mass, residual: NaN };
    const field = this.read(1 / Math.sqrt(mass));
    return { field, first: 0, mass: 1, energy: stationary.chemicalPotential, stationary };
  }

  override save(keeper: Keeper): Promise<void> {
    keeper.put('reading', this.flow.reading);
    return super.save(keeper);
  }

  override restore(kept: Kept): Promise<void> {
    this.flow.reading = kept.get('reading') as Stationarity;
    return super.restore(kept);
  }

  private exhaustion({ residual }: Stationarity): Failure {
    const { tolerance, maxSteps } = this.goal;
    return {
      status: 'max-iterations',
      reason: `after groundState.maxSteps = ${maxSteps} the residual is ${residual.toExponential(1)}, above groundState.tolerance = ${tolerance}. Raise either.`,
    };
  }

  /** The two estimates are one if the boxes agree where they overlap. */
  private async doubts({ chemicalPotential }: Stationarity): Promise<string[]> {
    const { mass, energy } = await this.coordinator.observe();
    const quotient = energy / mass;
    if (Math.abs(quotient - chemicalPotential) <= LARGEST_GAP * Math.max(1, Math.abs(quotient)))
      return [];
    return [
      `the boxes do not agree where they overlap: the energy of the flow is ${chemicalPotential.toPrecision(5)}, ` +
        `and that of the state ${quotient.toPrecision(5)}. Raise scheme.basis.count, or the margin of orbitals.`,
    ];
  }
}
