// The executor for subdomains that cannot write straight to their neighbours' ports: those of several
// ranks, and those that are joined by a wiring. After every pass it delivers what they have sent.

import type { StepRange } from '../equations/time-grid.js';
import type { Portion } from '../numerics/portion.js';
import type { Film } from '../subdomains/film.js';
import type { Origin, StepMap, SubdomainState } from '../subdomains/local-solver.js';
import type { SubdomainRange } from '../subdomains/partition.js';
import { type PortLayout, waveformIndex, type Waveforms } from '../subdomains/ports.js';
import type { Survey } from '../subdomains/survey.js';

import type { Executor, Lookahead, Observation } from './executor.js';
import type { Ranks } from './ranks.js';

/** Replaces what was sent in some steps by what arrives. */
export type Delivery = (values: Waveforms) => void;

export class DeliveringExecutor implements Executor {
  readonly ports: PortLayout;
  readonly survey: Survey;

  constructor(
    private readonly local: Executor,
    readonly ranks: Ranks,
    private readonly delivery: Delivery,
  ) {
    this.ports = local.ports;
    this.survey = local.survey;
  }

  get sweeps(): number {
    return this.local.sweeps;
  }

  get readings(): Float64Array {
    return this.local.readings;
  }

  async sweep(
    incoming: Waveforms,
    result: Waveforms,
    window: StepRange,
    origin: Origin,
  ): Promise<void> {
    await this.local.sweep(incoming, result, window, origin);
    this.deliver(result, 0, window.to - window.from);
  }

  async source(result: Waveforms, window: StepRange): Promise<void> {
    await this.local.source(result, window);
    this.deliver(result, 0, window.to - window.from);
  }

  /** The three arrays go in one message, as if they were steps. */
  async linearise(step: number): Promise<StepMap> {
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

  async correct(step: number, incoming: Waveforms): Promise<number> {
    return this.ranks.largest(await this.local.correct(step, incoming));
  }

  async commit(
    incoming: Waveforms,
    result: Waveforms,
    steps: StepRange & { readonly start: number },
    ahead?: Lookahead,
  ): Promise<boolean> {
    const isSettled = await this.local.commit(incoming, result, steps, ahead);
    this.deliver(result, steps.from - steps.start, steps.to - steps.start);
    return !this.ranks.any(!isSettled);
  }

  async hold(result: Waveforms, window: StepRange): Promise<void> {
    await this.local.hold(result, window);
    // An end of a line works out its own g, but a wired port may need several senders.
    if (this.ports.span !== undefined) this.deliver(result, 0, window.to - window.from);
  }

  async observe(level: number): Promise<Observation> {
    return this.withTotals(await this.local.observe(level));
  }

  startFilm(): Promise<readonly Film[]> {
    return this.local.startFilm();
  }

  peek(): Promise<Portion> {
    return this.local.peek();
  }

  async amplitude(): Promise<number> {
    return this.ranks.largest(await this.local.amplitude());
  }

  async preview(incoming: Waveforms, window: StepRange): Promise<Observation> {
    return this.withTotals(await this.local.preview(incoming, window));
  }

  save(range: SubdomainRange): Promise<SubdomainState[]> {
    return this.local.save(range);
  }

  restore(states: readonly SubdomainState[]): Promise<void> {
    return this.local.restore(states);
  }

  close(): Promise<void> {
    return this.local.close();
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
