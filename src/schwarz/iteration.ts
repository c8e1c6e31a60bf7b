// What the iterative methods share. Each is a map g ← Φ(g), whose fixed point is that of R. Any
// accelerator can run on it, and it stops on ‖Φ(g) − g‖₂, the ‖g^{k+1} − g^k‖₂ of the papers.

import type { StepRange } from '../../equations/time-grid.js';
import type { CausalMatrix } from '../../numerics/causal-matrix.js';

import { uniformValuesByPlace } from '../../numerics/random.js';
import type { Reduction } from '../../numerics/reduction.js';
import { addScaled, norm, setScaled } from '../../numerics/vectors.js';
import type { Origin } from '../../subdomains/local-solver.js';
import {
  allPorts,
  crossingOf,
  innerPorts,
  placeOfPort,
  type PortLayout,
  waveformIndex,
  type Waveforms,
} from '../../subdomains/ports.js';
import type { Pacer } from '../../workers/pacer.js';
import type { Stop } from '../run/failure.js';
import { type InterfaceMethod, isAffine, type SweepContext } from './interface-method.js';

import { Monitor } from './monitor.js';
import type { Report, Residual } from './residual.js';
import { type InterfaceSystem, systemOf } from './system.js';

/** Vectors that an iteration holds beside those of its accelerator. */
export const ITERATION_VECTORS = 6;

/** Φ on one window. */
export interface IterationMap {
  /** result = Φ(g) − g, or from `rest` its linear part. */
  update(g: Waveforms, result: Waveforms, origin: Origin): Promise<void>;
  /** How much the update has been scaled down, which must not pass for convergence. */
  readonly damping?: number;
  /** Brings a guess into the form that the map keeps. */
  restrict?(g: Waveforms): void;
  /** Turns the fixed point into the g to commit. */
  complete?(g: Waveforms): Promise<void>;
}

export function startMonitor(
  { iteration, sweeper }: SweepContext,
  window: StepRange,
  report: Report,
): Monitor {
  const crossing = crossingOf(sweeper.ports) + window.to - window.from;
  return new Monitor({ ...iteration, crossing, report });
}

/** The second difference of the update along a tiny step, which would be zero but for rounding. */
export async function measureNoise(
  update: (g: Waveforms, result: Waveforms) => Promise<void>,
  g: Waveforms,
  step: Waveforms,
  across?: Reduction,
): Promise<number> {
  const difference = setScaled(new Float64Array(g.length), -2, step);
  const result = new Float64Array(g.length);
  for (const sign of [1, -1]) {
    await update(addScaled(g.slice(), sign, step), result);
    addScaled(difference, 1, result);
  }
  return norm(difference, across);
}

/** Each value goes by its step and port, so that ranks and resumed runs make the same guess. */
function fillRandom(
  g: Waveforms,
  ports: PortLayout,
  { from, to }: StepRange,
  draw: (place: number) => number,
): void {
  const own = innerPorts(ports);
  const all = innerPorts(allPorts(ports));
  const before = placeOfPort(ports, own.first) - all.first;
  for (let step = from; step < to; step++) {
    const start = waveformIndex(ports, step - from, own.first);
    const place = 2 * (step * all.count + before);
    for (let index = 0; index < 2 * own.count; index++) g[start + index] = draw(place + index);
  }
}

/** One window's iteration. It works on x = g/unit, so that squares stay in range for any data. */
class WindowIteration {
  private readonly x: Waveforms;
  private readonly residual: Waveforms;
  private readonly unit: number;
  private readonly damping: number;
  private readonly across: Reduction;

  constructor(
    private readonly context: SweepContext,
    private readonly map: IterationMap,
    private readonly g: Waveforms,
  ) {
    this.across = context.sweeper.ranks;
    const size = Math.max(context.scale, norm(g, this.across));
    this.unit = size > 0 ? 2 ** Math.round(Math.log2(size)) : 1;
    this.x = setScaled(new Float64Array(g.length), 1 / this.unit, g);
    this.residual = new Float64Array(g.length);
    this.damping = Math.min(1, map.damping ?? 1);
  }

  async run(monitor: Monitor): Promise<void> {
    const { context, x, residual, unit, damping, across } = this;
    const { accelerator, memory } = context.iteration;
    const cycle = accelerator.start(
      {
        length: x.length,
        across,
        isAffine: isAffine(context.character, context.window),
        apply: async (values, result) => {
          await this.map.update(values, result, 'rest');
          setScaled(result, -1, result);
        },
        carryOn: (estimate) => monitor.carriesOn((unit / damping) * estimate),
      },
      memory,
    );
    const noise = async (): Promise<number> =>
      (unit / damping) *
      (await measureNoise((values, result) => this.update(values, result), x, residual, across));
    while (!(await monitor.isOver(await this.measure(), noise))) await cycle(x, residual);
    if (accelerator.endsWithUpdate) addScaled(x, 1, residual);
    setScaled(this.g, unit, x);
  }

  private async update(x: Waveforms, result: Waveforms): Promise<void> {
    await this.map.update(setScaled(this.g, this.unit, x), result, 'committed');
    setScaled(result, 1 / this.unit, result);
  }

  /** Zero data have no scale of their own, so they go by that of the guess. */
  private async measure(): Promise<Residual> {
    const { x, residual, unit, across } = this;
    await this.update(x, residual);
    const change = norm(residual, across) / this.damping;
    const size = norm(addScaled(setScaled(this.g, 1, x), 1, residual), across);
    const floor = this.context.scale / unit || 1;
    return { residual: unit * change, relativeResidual: change / Math.max(size, floor) };
  }
}

/** g ← g + (I − L̃)⁻¹ (Φ(g) − g), where the system is I − L̃. */
function precondition(
  map: IterationMap,
  system: InterfaceSystem,
  steps: number,
  pacer: Pacer,
): IterationMap {
  return {
    async update(g, result, origin) {
      await map.update(g, result, origin);
      await pacer.run(system.solve(result, steps));
    },
  };
}

/**
 * The method that iterates on a map, which is made for each window. `approximation` gives an L̃ near
 * the map's linear part, to precondition it with. A coarser level's goes before it.
 */
export function iterativeMethod(
  context: SweepContext,
  mapFor: (window: StepRange, length: number) => IterationMap | Promise<IterationMap>,
  approximation?: () => Promise<CausalMatrix>,
): InterfaceMethod {
  const matrix = context.coarseMatrix ?? approximation;
  let system: InterfaceSystem | undefined;
  const { seed, holdsState } = context.iteration;
  const draw = seed === undefined ? undefined : uniformValuesByPlace(seed);
  return {
    async solve(g, window, report): Promise<Stop | undefined> {
      if (matrix) system ??= systemOf(await matrix(), context.sweeper);
      const plain = await mapFor(window, g.length);
      const map = system
        ? precondition(plain, system, window.to - window.from, context.pacer)
        : plain;
      const monitor = startMonitor(context, window, report);
      g.fill(0);
      const isGuessed = await context.guess?.(g, window);
      if (draw && !isGuessed) fillRandom(g, context.sweeper.ports, window, draw);
      if (holdsState && !isGuessed) await context.hold?.(g, window);
      map.restrict?.(g);
      await new WindowIteration(context, map, g).run(monitor);
      await map.complete?.(g);
      return monitor.stop;
    },
  };
}
