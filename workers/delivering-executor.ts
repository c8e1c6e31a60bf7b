// The executor for subdomains that cannot write straight to their neighbours' ports: those of several
// ranks, and those that are joined by a wiring. After every pass it delivers what they have sent.

import type { StepRange } from '../equations/time-grid.js';
import type { Origin, StepMap } from '../subdomains/local-solver.js';
import { waveformIndex, type Waveforms } from '../subdomains/ports.js';
import type { Executor, Lookahead, Observation } from './executor.js';
import type { Ranks } from './ranks.js';
import { WrappedExecutor } from './wrapped-executor.js';

/** Replaces what was sent in some steps by what arrives. */
export type Delivery = (values: Waveforms) => void;

export class DeliveringExecutor extends WrappedExecutor {
  constructor(
    local: Executor,
    ranks: Ranks,
    private readonly delivery: Delivery,
  ) {
    super(local, ranks);
  }

  override async sweep(
    incoming: Waveforms,
    result: Waveforms,
    window: StepRange,
    origin: Origin,
  ): Promise<void> {
    await this.local.sweep(incoming, result, window, origin);
    this.deliver(result, 0, window.to - window.from);
  }

  override async source(result: Waveforms, window: StepRange): Promise<void> {
    await this.local.source(result, window);
    this.deliver(result, 0, window.to - window.from);
  }

  /** The three arrays go in one message, as if they were steps. */
  override async linearise(step: number): Promise<StepMap> {
    const map = await this.local.linearise(step);
    const arrays = [map.source, ...map.responses];
    const { length } = map.source;
    const all = new Float64Array(arrays.length * length);
    arrays.forEach((values, index) => all.set(values, index * length));
    this.deliver(all, 0, arrays.length);
    const [source, ...responses] = arrays.map((_, index) =>
      all.subarray(index * length, (index + 1) * length),
    );
    return { source, responses };
  }

  override async correct(step: number, incoming: Waveforms): Promise<number> {
    return this.ranks.largest(await this.local.correct(step, incoming));
  }

  override async commit(
    incoming: Waveforms,
    result: Waveforms,
    steps: StepRange & { readonly start: number },
    ahead?: Lookahead,
  ): Promise<boolean> {
    const isSettled = await this.local.commit(incoming, result, steps, ahead);
    this.deliver(result, steps.from - steps.start, steps.to - steps.start);
    return !this.ranks.any(!isSettled);
  }

  override async hold(result: Waveforms, window: StepRange): Promise<void> {
    await this.local.hold(result, window);
    // An end of a line works out its own g, but a wired port may need several senders.
    if (this.ports.span !== undefined) this.deliver(result, 0, window.to - window.from);
  }

  override async observe(level: number): Promise<Observation> {
    return this.withTotals(await this.local.observe(level));
  }

  override async amplitude(): Promise<number> {
    return this.ranks.largest(await this.local.amplitude());
  }

  override async preview(incoming: Waveforms, window: StepRange): Promise<Observation> {
    return this.withTotals(await this.local.preview(incoming, window));
  }

  private withTotals(seen: Observation): Observation {
    const [mass, energy] = this.ranks.sums([seen.mass, seen.energy]);
    return { ...seen, mass, energy };
  }

  private deliver(waveforms: Waveforms, from: number, to: number): void {
    const { ports } = this;
    const values = waveforms.subarray(waveformIndex(ports, from, 0), waveformIndex(ports, to, 0));
    this.delivery(values);
  }
}
