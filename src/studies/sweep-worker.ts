// The entry point of a thread that runs the points of a sweep, one after another.

import { planProblem } from '../plan/kinds.js';
import { loadPlugins } from '../research/plugins.js';
import { execute } from '../run/execute.js';
import { NOT_RUN, type Outcome, outcomeOf, outcomeOfError } from './outcome.js';

export interface Job {
  readonly problem: unknown;
  readonly plugins?: readonly string[];
  readonly out?: string;
  /** Turns 1 when the sweep is stopped. Ending the thread instead would leave its folder half written. */
  readonly stop: Int32Array;
}

const POLL_MILLISECONDS = 50;

export default async function runJob({ problem, plugins, out, stop }: Job): Promise<Outcome> {
  if (Atomics.load(stop, 0)) return NOT_RUN;
  const controller = new AbortController();
  const poll = setInterval(() => Atomics.load(stop, 0) && controller.abort(), POLL_MILLISECONDS);
  try {
    const plan = await planProblem(problem, await loadPlugins(plugins));
    const options = { out, signal: controller.signal };
    const { summary } = await execute(plan, options, { isOneOfMany: true });
    return outcomeOf(summary);
  } catch (error) {
    return outcomeOfError(error);
  } finally {
    clearInterval(poll);
  }
}
