// A decomposition that a researcher drives by hand, window by window.

import ndarray, { type NdArray } from 'ndarray';
import { nodeCount, nodePosition, nodePositions } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';

import { periodAt, timeAt } from '../../equations/time-grid.js';
import { extentOf } from '../../subdomains/line/decomposition.js';
import { PORTS_PER_SUBDOMAIN } from '../../subdomains/ports.js';
import type { Observation } from '../../workers/executor.js';
import { Pacer } from '../../workers/pacer.js';
import { requireLine } from '../plan/kinds.js';
import { completeEquation, planRun, type TimePlan } from '../plan/plan.js';
import type { Settings } from '../plan/settings.js';
import type { ExtendedProblem, Problem } from '../problem/schema.js';
import { SolveError, UNSETTLED_STEP } from '../run/failure.js';
import { checkOpenOptions, type OpenOptions, type WithPlugins } from '../run/options.js';
import { type Snapshot, stateOf } from '../run/result.js';
import type { LineWorkshop } from '../schwarz/line-workshop.js';
import { type InterfaceProblem, WindowProblem } from './interface-problem.js';
import { loadPlugins } from './plugins.js';

/** Its subdomains stay on their threads until it is closed. */
export interface OpenDecomposition extends InterfaceProblem {
  readonly settings: Settings;
  /** The nodes. */
  readonly x: NdArray<Float64Array>;
  /** The position of the end that receives each of the `width` values of a step. */
  readonly ends: readonly number[];
  /** The field at the end of the window, pieced together from subdomains that were given g. */
  reconstruct(g: Float64Array): Promise<Snapshot>;
  /** Keeps that field, and moves on to the next window. After the last, `steps` is 0. */
  advance(g: Float64Array): Promise<Snapshot>;
  close(): Promise<void>;
}

class Opened extends WindowProblem implements OpenDecomposition {
  readonly settings: Settings;
  readonly x: NdArray<Float64Array>;
  readonly ends: readonly number[];

  constructor(
    private readonly workshop: LineWorkshop,
    private readonly plan: TimePlan,
  ) {
    super(workshop, periodAt(plan.time, workshop.window, 0));
    this.settings = plan.settings;
    this.x = ndarray(nodePositions(plan.grid, 0, new Float64Array(nodeCount(plan.grid))));
    this.ends = Array.from({ length: this.width }, (_, index) => {
      const port = this.layout.first + index;
      const { first, last } = extentOf(
        workshop.settings.decomposition,
        Math.floor(port / PORTS_PER_SUBDOMAIN),
      );
      return nodePosition(plan.grid, port % PORTS_PER_SUBDOMAIN === 0 ? first : last);
    });
  }

  reconstruct(g: Float64Array): Promise<Snapshot> {
    const { sweeper } = this.workshop;
    return this.queue.add(async () =>
      this.snapshot(await sweeper.preview(this.layout.toWaveforms(g), this.window)),
    );
  }

  advance(g: Float64Array): Promise<Snapshot> {
    const { sweeper, window } = this.workshop;
    return this.queue.add(async () => {
      const waveforms = this.layout.toWaveforms(g);
      const { from, to } = this.window;
      const isSettled = await sweeper.commit(waveforms, waveforms, { start: from, from, to });
      const snapshot = this.snapshot(await sweeper.observe(to));
      this.window = { from: to, to: Math.min(to + window, this.plan.time.steps) };
      if (!isSettled) throw new SolveError(UNSETTLED_STEP);
      return snapshot;
    });
  }

  close(): Promise<void> {
    this.workshop.pacer.fail(new Error('the decomposition has been closed.'));
    return this.workshop.close();
  }

  private snapshot({ field, mass, energy }: Observation): Snapshot {
    const step = this.window.to;
    return {
      step,
      time: timeAt(this.plan.time, step),
      mass,
      energy,
      state: stateOf(field.slice()),
    };
  }
}

/** Starts the subdomains of a plan, for one who will use R and L and not the plan's own method. */
export async function openWorkshop(plan: TimePlan, signal?: AbortSignal): Promise<LineWorkshop> {
  if (!plan.route.open) {
    const reason = 'this method has no interface problem of the form g = R(g). Use classical.';
    throw new InputError('solver.method', plan.settings.solver.method, reason);
  }
  const pacer = new Pacer(signal);
  return plan.route.open((await completeEquation(plan, pacer)).equation, pacer);
}

/**
 * Cuts a problem as `solve` would, and gives you its parts. With no method named, the defaults are
 * those of `classical`: one window, and the potential strategy of order 2.
 */
export function openDecomposition(
  problem: Problem,
  options?: OpenOptions,
): Promise<OpenDecomposition>;
export function openDecomposition(
  problem: ExtendedProblem,
  options: WithPlugins<OpenOptions>,
): Promise<OpenDecomposition>;
export async function openDecomposition(
  problem: ExtendedProblem,
  options: OpenOptions = {},
): Promise<OpenDecomposition> {
  checkOpenOptions(options);
  requireLine(problem);
  const plan = planRun(problem, await loadPlugins(options.plugins), { forAuto: 'classical' });
  return new Opened(await openWorkshop(plan, options.signal), plan);
}
