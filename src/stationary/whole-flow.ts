// Schwarz waveform relaxation over the whole normalised flow (Antoine and Lorin, Appl. Math. Comput.
// 336, 2018). In iteration k every subdomain runs the flow from its start, with the data that its
// neighbours sent in iteration k − 1, until the state stops changing at a time of its own, T^(k).
// Where the flow outlasts those data, the last are held.

import { norm } from '../../numerics/vectors.js';
import type { Sliced } from '../../numerics/sliced.js';
import { allPorts } from '../../subdomains/ports.js';
import type { Pacer } from '../../workers/pacer.js';
import { Monitor, type MonitorSettings } from '../schwarz/monitor.js';
import { measureResidual, type Residual } from '../schwarz/residual.js';
import type { FlowLine, Joining, Mark, Relaxed } from './flow-line.js';

/**
 * Wrong data can leave subdomains competing for the mass almost for ever, so a flow is cut this many
 * steps beyond twice those over which the last one agreed with its data. By causality that changes
 * none of the steps before the cut.
 */
const SHORTEST_CUT = 2000;

/** Data agree within this share of their size. */
const AGREEMENT = 0.01;

/**
 * Once the flow is at rest, even and odd subdomains trade an error that only repulsion damps, and
 * that attraction makes grow. The iteration is given up if it has not halved its residual in this
 * many iterations, beyond those that it takes to cross the subdomains.
 */
const PLATEAU = 20;

/** A plateau below this relative residual is left to the monitor, which can tell rounding. */
const LOWEST_PLATEAU = 1e-9;

/** Below this change in a step, a flow is at rest whatever the tolerance. */
const LEAST_CHANGE = 1e-14;

/** A state that no longer changes still has a residual of about its lag. */
const SHARE_OF_TOLERANCE = 0.25;

/** Takes the residual of an iteration, and the steps of its flow. */
export type FlowReport = (iteration: number, residual: Residual, steps: number) => Promise<void>;

export interface WholeFlowSettings extends Pick<MonitorSettings, 'tolerance' | 'maxIterations'> {
  readonly joining: Joining;
  /** On the residual of the state, relative to its energy scale. */
  readonly stateTolerance: number;
  readonly mostSteps: number;
  /** The size that a value of g has under the state, and its rounding error relative to that. */
  readonly scale: number;
  readonly rounding: number;
  readonly report: FlowReport;
}

interface Flowed {
  readonly mark: Mark;
  /** Step by step, what each port was given and what it was sent. */
  readonly given: Float64Array;
  readonly sent: Float64Array;
}

function isAtRest(flow: FlowLine, { lag, mu, bottom }: Mark, tolerance: number): boolean {
  const height = mu - bottom + flow.line.gridEnergy / flow.line.level.grid.cells ** 2;
  const floor = LEAST_CHANGE * (height + 1 / flow.timeStep);
  return !(lag > Math.max(SHARE_OF_TOLERANCE * tolerance * height, floor));
}

function agreedSteps({ given, sent }: Flowed, width: number, scale: number): number {
  const at = sent.findIndex((value, index) => Math.abs(value - given[index]) > AGREEMENT * scale);
  return Math.floor((at < 0 ? sent.length : at) / width);
}

function* runFlow(
  flow: FlowLine,
  data: Float64Array,
  cut: number,
  settings: WholeFlowSettings,
): Sliced<Flowed> {
  const width = flow.ports.count;
  const [given, sent]: number[][] = [[], []];
  let mark = flow.committed;
  flow.sweeps++;
  do {
    const start = Math.min(sent.length, data.length - width);
    flow.incoming.set(data.subarray(start, start + width));
    mark = yield* flow.step(mark, settings.joining, true);
    for (let port = 0; port < width; port++) {
      given.push(flow.incoming[port]);
      sent.push(flow.outgoing[port]);
    }
  } while (sent.length < cut * width && !isAtRest(flow, mark, settings.stateTolerance));
  return { mark, given: Float64Array.from(given), sent: Float64Array.from(sent) };
}

/**
 * Commits the last flow, and returns its length and its last data. `guess` is held from the start.
 * If the iteration is given up, it commits nothing and returns nothing.
 */
export async function relaxWholeFlow(
  flow: FlowLine,
  guess: Float64Array,
  settings: WholeFlowSettings,
  pacer: Pacer,
): Promise<Relaxed | undefined> {
  const width = flow.ports.count;
  const { ranks } = flow.line;
  const crossing = allPorts(flow.ports).count;
  let steps = 0;
  const monitor = new Monitor({
    ...settings,
    crossing,
    report: (iteration, residual) => settings.report(iteration, residual, steps),
  });
  for (let data = guess, agreed = 0; ;) {
    const cut = Math.min(settings.mostSteps, SHORTEST_CUT + 2 * agreed);
    const flowed = await pacer.run(runFlow(flow, data, cut, settings));
    const { mark, given, sent } = flowed;
    const residual = measureResidual(given, sent, settings.scale, ranks);
    const noise = (): Promise<number> => Promise.resolve(settings.rounding * norm(sent, ranks));
    steps = sent.length / width;
    if (await monitor.isOver(residual, noise)) {
      flow.committed = mark;
      return { steps, last: sent.slice(-width), stop: monitor.stop };
    }
    if (monitor.plateau > crossing / 2 + PLATEAU && residual.relativeResidual > LOWEST_PLATEAU)
      return undefined;
    agreed = ranks.least(agreedSteps(flowed, width, settings.scale));
    data = sent;
  }
}
