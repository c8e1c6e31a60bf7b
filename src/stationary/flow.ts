// The normalised gradient flow as an approach: on one domain, in windows, or relaxed as a whole.

import { cellWidth } from '../../equations/grid.js';
import type { CausalMatrix } from '../../numerics/causal-matrix.js';

import { uniformValuesByPlace } from '../../numerics/random.js';
import {
  allPorts,
  hasInterfaces,
  innerPorts,
  isOuter,
  placeOfPort,
} from '../../subdomains/ports.js';
import type { Pacer } from '../../workers/pacer.js';
import { isFailure } from '../run/failure.js';
import type { Tolerance } from '../schwarz/residual.js';
import type { Approach, Stride, Witness, Work } from './approach.js';
import { ALONE, coefficientOf, type FlowLine, joiningOf, type Relaxed } from './flow-line.js';
import { FlowWindows, type WindowStart } from './flow-windows.js';
import type { FlowCoupling } from './search.js';
import { type FlowReport, relaxWholeFlow } from './whole-flow.js';

const ADVICE = {
  backwardEuler:
    'A longer groundState.step is quicker, and a shorter one steadier. The method auto needs neither.',
  midpoint:
    'The midpoint rule needs a short groundState.step, and with a nonlinearity its limit is off in ' +
    'proportion to it. scheme.time backward-euler has neither fault.',
};

export interface FlowSettings {
  readonly coupling?: FlowCoupling;
  readonly isMidpoint: boolean;
  /** On the residual of the state, relative to its energy scale. */
  readonly tolerance: number;
  /** Whether the state comes from a coarser level, and so gives the first interface data. */
  readonly isWarm: boolean;
  readonly coarseMatrix?: () => Promise<CausalMatrix>;
}

/** The window to which a whole flow falls back. */
const SHORT_WINDOW = 10;

export class Flow implements Approach {
  readonly iterates: boolean;
  readonly advice: string;
  warning?: string;
  private readonly coupling?: FlowCoupling;
  private windows?: FlowWindows;
  private isLoaded = false;
  private isWarm: boolean;
  private window = 0;
  /** The interface data of the last step. */
  private last?: Float64Array;

  constructor(
    private readonly flow: FlowLine,
    private readonly settings: FlowSettings,
    private readonly pacer: Pacer,
  ) {
    const coupling = hasInterfaces(flow.ports) ? settings.coupling : undefined;
    this.coupling = coupling;
    this.isWarm = settings.isWarm;
    this.iterates = coupling !== undefined && coupling.method.kind.family !== 'direct';
    this.advice = settings.isMidpoint ? ADVICE.midpoint : ADVICE.backwardEuler;
    if (coupling?.window)
      this.windows = new FlowWindows(flow, coupling, coupling.window, pacer, settings.coarseMatrix);
  }

  get work(): Work {
    return { sweeps: this.flow.sweeps, flowSteps: this.flow.steps, windows: this.window };
  }

  resume({ sweeps, flowSteps = 0, windows = 0 }: Work): void {
    this.flow.sweeps = sweeps;
    this.flow.steps = flowSteps;
    this.window = windows;
    this.isWarm = true;
    this.restart();
  }

  restart(): void {
    this.isLoaded = false;
  }

  async advance(limit: number, witness: Witness): Promise<Stride> {
    const { flow, pacer, coupling } = this;
    if (!this.isLoaded) await pacer.run(flow.load());
    this.isLoaded = true;
    const { steps, last, stop } = coupling
      ? await this.relax(coupling, limit, witness)
      : await this.stepAlone();
    this.last = last;
    // The state has a residual of its own, by which the floor of an interface is judged.
    const failure = isFailure(stop) ? stop : undefined;
    if (failure?.status === 'diverged') return { steps: 0, lag: Infinity, stop: failure };
    await pacer.run(flow.publish());
    return { steps, lag: flow.committed.lag, stop: failure };
  }

  private async stepAlone(): Promise<Relaxed> {
    const { flow } = this;
    flow.committed = await this.pacer.run(flow.step(flow.committed, ALONE, true));
    return { steps: 1 };
  }

  private async relax(coupling: FlowCoupling, limit: number, witness: Witness): Promise<Relaxed> {
    const { flow, windows } = this;
    const { line, timeStep } = flow;
    const window = ++this.window;
    const report: FlowReport = (iteration, residual, flowSteps) =>
      witness({ window, iteration, ...residual, flowSteps, flowTime: flowSteps * timeStep });
    const own = coefficientOf(coupling.joints[0].own);
    const start = {
      guess: this.last ?? (await this.firstGuess(coupling)),
      scale: (own === Infinity ? 1 : own) * line.reading.scale * line.height,
      iteration: { ...coupling.iteration, seed: undefined, tolerance: this.tolerance(coupling) },
    };
    if (!windows) {
      const relaxed = await this.relaxWhole(coupling, start, limit, report);
      return relaxed ?? this.relax(coupling, limit, witness);
    }
    const steps = Math.min(windows.window, limit);
    return windows.advance(steps, start, (iteration, residual) =>
      report(iteration, residual, steps),
    );
  }

  /** If that leads nowhere, it turns to short windows, and returns nothing. */
  private async relaxWhole(
    coupling: FlowCoupling,
    { guess, iteration, scale }: WindowStart,
    mostSteps: number,
    report: FlowReport,
  ): Promise<Relaxed | undefined> {
    const { flow, pacer } = this;
    const own = coefficientOf(coupling.joints[0].own);
    const settings = {
      ...{ ...iteration, mostSteps, scale, report },
      joining: joiningOf(coupling.joints),
      stateTolerance: this.settings.tolerance,
      rounding: Number.EPSILON * Math.max(1, 1 / (own * cellWidth(flow.line.level.grid))),
    };
    const relaxed = await relaxWholeFlow(flow, guess, settings, pacer);
    if (relaxed) return relaxed;
    this.windows = new FlowWindows(flow, coupling, SHORT_WINDOW, pacer);
    this.warning =
      `the iteration over the whole flow stopped gaining, and the run went on in windows of ` +
      `${SHORT_WINDOW} steps. Setting solver.window saves that detour.`;
    return undefined;
  }

  private async firstGuess({ joints, iteration: { seed } }: FlowCoupling): Promise<Float64Array> {
    const { flow } = this;
    if (this.isWarm) return this.pacer.run(flow.trace(joiningOf(joints)));
    const { ports } = flow;
    const { first } = innerPorts(allPorts(ports));
    const draw = seed === undefined ? () => 0 : uniformValuesByPlace(seed);
    return flow.incoming.map((_, port) =>
      isOuter(ports, port) ? 0 : draw(placeOfPort(ports, port) - first),
    );
  }

  /** A jump at an interface shows in the residual a/h² times larger, so the last steps need more. */
  private tolerance({ iteration: { tolerance } }: FlowCoupling): Tolerance {
    const { reading, gridEnergy } = this.flow.line;
    const needed = Math.max(reading.residual / gridEnergy / 10, 4 * Number.EPSILON);
    const given = Math.max(tolerance.relative, tolerance.absolute);
    return needed < given ? { relative: needed, absolute: 0 } : tolerance;
  }
}
