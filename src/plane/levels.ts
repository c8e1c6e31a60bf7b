// Levels on a rectangle (Antoine and Lorin, Appl. Math. Comput. 336, 2018). A coarser grid runs each window
// first, and its interface data are the finer one's first guess.

import { InputError } from '../../equations/input-error.js';
import { pairOf } from '../../equations/plane.js';
import type { PlaneLayout } from '../../subdomains/plane/decomposition.js';
import type { Waveforms } from '../../subdomains/ports.js';
import { coarseGeometry, coarseGrids, type Levels } from '../plan/levels.js';
import type { Advance } from '../run/evolution.js';
import { isFailure } from '../run/failure.js';
import { type Keeper, keeperWithin, type Kept, keptWithin } from '../run/keeping.js';
import type { Findings, Iteration, LevelSummary } from '../run/result.js';
import { WrappedEvolution } from '../run/wrapped-evolution.js';
import { Coordinator } from '../schwarz/coordinator.js';
import type { PlaneMethod, PlaneWorkshop } from './direct.js';
import { regridded } from './fields.js';
import { transferBetween } from './transfer.js';

/** From fine to coarse, without the finest. */
export function coarseLayouts(fine: PlaneLayout, levels: Levels): PlaneLayout[] {
  if (levels.stepRatio !== 1)
    throw new InputError(
      'solver.levels.stepRatio',
      levels.stepRatio,
      'on a rectangle all levels take the same steps.',
    );
  const { equation, partitions, overlap } = fine;
  const [inX, inY] = pairOf((axis) => coarseGrids(equation.grids[axis], levels));
  return inX.map((x, index) => {
    const grids = [x, inY[index]] as const;
    const geometries = pairOf((axis) =>
      coarseGeometry(
        { partition: partitions[axis], overlap, periodic: grids[axis].periodic },
        grids[axis],
        levels,
      ),
    );
    const [potential, initial] = [equation.potential, equation.initial].map((field) =>
      regridded(field, equation.grids, grids),
    );
    // As on a line, this μ gives the coarse grid the fine one's error in a wave's frequency.
    const massCoupling =
      1 / 12 + (equation.massCoupling - 1 / 12) * (x.cells / equation.grids[0].cells) ** 2;
    return {
      ...fine,
      equation: { ...equation, grids, potential, initial, massCoupling },
      partitions: pairOf((axis) => geometries[axis].partition),
      overlap: Math.min(geometries[0].overlap, geometries[1].overlap),
    };
  });
}

/** Where a level stands, in a checkpoint. */
interface Standing {
  level: number;
  iterations: number;
  /** Given once the coarser level has failed, and so is of no more use. */
  warning?: string;
}

export class PlaneLevel extends WrappedEvolution {
  declare protected readonly inner: Coordinator<PlaneWorkshop>;
  private standing: Standing = { level: 0, iterations: 0 };
  private witness: (row: Iteration) => Promise<void> = () => Promise.resolve();

  constructor(
    private readonly workshop: PlaneWorkshop,
    kind: PlaneMethod,
    private readonly coarser?: PlaneLevel,
  ) {
    super(new Coordinator(workshop, { kind, options: {} }));
    if (!coarser) return;
    const transfer = transferBetween(
      coarser.workshop.settings.decomposition,
      workshop.settings.decomposition,
    );
    workshop.guess = async (g, { to }) => {
      const data = await this.dataOf(coarser, to);
      if (data) transfer(data, g);
      return data !== undefined;
    };
  }

  override get findings(): Findings {
    return { levels: this.summaries() };
  }

  override async advance(
    limit: number,
    onIteration: (row: Iteration) => Promise<void>,
  ): Promise<Advance> {
    const { standing } = this;
    const level = this.summaries().length - 1;
    this.witness = onIteration;
    const advance = await super.advance(limit, (row) => {
      standing.iterations = Math.max(standing.iterations, row.iteration);
      return onIteration({ ...row, level });
    });
    standing.level = advance.level;
    return { ...advance, warnings: [...(advance.warnings ?? []), ...this.warnings()] };
  }

  override async save(keeper: Keeper): Promise<void> {
    keeper.put('levels', this.standing);
    await super.save(keeper);
    if (!this.standing.warning) await this.coarser?.save(keeperWithin(keeper, 'coarser'));
  }

  override async restore(kept: Kept): Promise<void> {
    this.standing = kept.get('levels') as Standing;
    await super.restore(kept);
    if (!this.standing.warning) await this.coarser?.restore(keptWithin(kept, 'coarser'));
  }

  override async close(): Promise<void> {
    await Promise.all([super.close(), this.coarser?.close()]);
  }

  private get cells(): number {
    const [x, y] = this.workshop.settings.decomposition.equation.grids;
    return x.cells * y.cells;
  }

  private async dataOf(coarser: PlaneLevel, level: number): Promise<Waveforms | undefined> {
    if (this.standing.warning) return undefined;
    const { stop } = await coarser.advance(level, this.witness);
    if (!isFailure(stop)) return coarser.inner.interfaceData;
    this.standing.warning = `the level of ${coarser.cells} cells failed, and the run went on without it: ${stop.reason}`;
    return undefined;
  }

  private warnings(): string[] {
    const { warning } = this.standing;
    return [...(this.coarser?.warnings() ?? []), ...(warning ? [warning] : [])];
  }

  private summaries(): LevelSummary[] {
    const { level: steps, iterations } = this.standing;
    return [
      ...(this.coarser?.summaries() ?? []),
      { cells: this.cells, steps, iterations, sweeps: this.sweeps },
    ];
  }
}
