// A window of the normalised flow as the sweep R, so that the interface methods serve unchanged. The
// data are real, and stand in the real parts of the waveforms.
//
// A sweep from rest takes each step by itself. Over one step that is the linear part of R. Over more
// there is none, and a preconditioner that kept the memory of the steps without the norm would diverge.

import type { StepRange } from '../../equations/time-grid.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { Origin, StepMap } from '../../subdomains/local-solver.js';
import {
  createWaveforms,
  type PortLayout,
  waveformIndex,
  type Waveforms,
} from '../../subdomains/ports.js';
import type { Survey } from '../../subdomains/survey.js';
import type { Sweeper } from '../../workers/executor.js';
import type { Pacer } from '../../workers/pacer.js';
import type { Ranks } from '../../workers/ranks.js';
import { measureResponses } from '../schwarz/matrix.js';
import type { FlowLine, Joining, Mark } from './flow-line.js';

export class FlowSweeper implements Sweeper {
  readonly ports: PortLayout;
  readonly ranks: Ranks;
  /** The state has mass 1, and nothing in it grows. */
  readonly survey: Survey = { amplitude: 1, hasGain: false };

  constructor(
    private readonly flow: FlowLine,
    private readonly joining: Joining,
    private readonly pacer: Pacer,
  ) {
    this.ports = flow.ports;
    this.ranks = flow.line.ranks;
  }

  async sweep(
    incoming: Waveforms,
    result: Waveforms,
    { from, to }: StepRange,
    origin: Origin,
  ): Promise<void> {
    await this.pacer.run(this.march(incoming, result, to - from, origin, false));
  }

  source(result: Waveforms, window: StepRange): Promise<void> {
    return this.sweep(result.fill(0), result, window, 'committed');
  }

  async linearise(step: number): Promise<StepMap> {
    const source = createWaveforms(this.ports, 1);
    await this.source(source, { from: step, to: step + 1 });
    return { source, responses: await measureResponses(this, 1) };
  }

  /** N is known before a step of the flow, so there is nothing to correct. */
  correct(): Promise<number> {
    return Promise.resolve(0);
  }

  /** Moves the committed state on, and sets result = R(incoming). */
  async commit(incoming: Waveforms, result: Waveforms, steps: number): Promise<void> {
    const march = this.march(incoming, result, steps, 'committed', true);
    this.flow.committed = await this.pacer.run(march);
  }

  private *march(
    incoming: Waveforms,
    result: Waveforms,
    steps: number,
    origin: Origin,
    isKept: boolean,
  ): Sliced<Mark> {
    const { flow, joining, ports } = this;
    let mark = flow.committed;
    flow.sweeps++;
    for (let step = 0; step < steps; step++) {
      const start = waveformIndex(ports, step, 0);
      const goesOn = isKept || step + 1 < steps;
      for (let port = 0; port < ports.count; port++)
        flow.incoming[port] = incoming[start + 2 * port];
      if (origin === 'rest') yield* flow.respond(joining);
      else mark = yield* flow.step(mark, joining, goesOn);
      for (let port = 0; port < ports.count; port++) {
        result[start + 2 * port] = flow.outgoing[port];
        result[start + 2 * port + 1] = 0;
      }
    }
    return mark;
  }
}
