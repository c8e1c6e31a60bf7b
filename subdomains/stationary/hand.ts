// One thread's way to carry out an order of a stationary run.

import type { NodeRange } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import type { SubdomainRange } from '../partition.js';
import { flowNormalise, flowStep, flowTrace } from './flow-tasks.js';
import { condense, expand, mass, residual, weigh } from './line-tasks.js';
import { type Order, Recorded, Task } from './order.js';
import { Sampling } from './sampling.js';
import { type Batch, Tools } from './tools.js';
import type { Level, Workspace } from './workspace.js';

/** A subdomain answers for all its nodes but the last, and the last subdomain for that too. */
export function sampledNodes({ first, cuts }: Level, subdomain: number): NodeRange {
  const isLast = subdomain === cuts.length - 2;
  return { first: first + cuts[subdomain], last: first + cuts[subdomain + 1] - (isLast ? 0 : 1) };
}

export class Hand {
  private readonly tools: Tools;
  private readonly weights: readonly Batch['weights'][];
  private readonly tasks: Readonly<Record<number, (tools: Tools, batch: Batch) => void>> = {
    [Task.sample]: (_tools, batch) => this.sample(batch),
    [Task.mass]: mass,
    [Task.weigh]: weigh,
    [Task.residual]: residual,
    [Task.condense]: condense,
    [Task.expand]: expand,
    [Task.flowStep]: flowStep,
    [Task.flowTrace]: flowTrace,
    [Task.flowNormalise]: flowNormalise,
  };
  private sampling?: Sampling;

  constructor(private readonly workspace: Workspace) {
    this.tools = new Tools(workspace);
    this.weights = workspace.levels.map((level) => this.tools.weightsOf(level));
  }

  /** On as many subdomains as there are lanes, at most. */
  carryOut(order: Order, { from, to }: SubdomainRange): void {
    const subdomains = [];
    for (let subdomain = from; subdomain < to; subdomain++) subdomains.push(subdomain);
    const level = this.workspace.levels[order.level];
    const weights = this.weights[order.level];
    this.tasks[order.task](this.tools, { order, level, weights, subdomains });
  }

  /** A fault is only marked, by NaN. The calling thread samples the first such place again, to throw it. */
  private sample({ level, subdomains }: Batch): void {
    this.sampling ??= new Sampling(this.workspace.equation);
    for (const subdomain of subdomains) {
      try {
        const lowest = this.sampling.fill(sampledNodes(level, subdomain), level);
        this.tools.record(subdomain, Recorded.sample.lowest, lowest);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.tools.record(subdomain, Recorded.sample.lowest, NaN);
      }
    }
  }
}
