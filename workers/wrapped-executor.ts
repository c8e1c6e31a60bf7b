import type { StepRange } from '../equations/time-grid.js';
import type { Portion } from '../numerics/portion.js';
import type { Film } from '../subdomains/film.js';
import type { Origin, StepMap, SubdomainState } from '../subdomains/local-solver.js';
import type { SubdomainRange } from '../subdomains/partition.js';
import type { PortLayout, Waveforms } from '../subdomains/ports.js';
import type { Survey } from '../subdomains/survey.js';
import type { Executor, Lookahead, Observation } from './executor.js';
import type { Ranks } from './ranks.js';

/** Passes everything on. What adds work between the passes extends it. */
export class WrappedExecutor implements Executor {
  readonly ports: PortLayout;
  readonly survey: Survey;

  constructor(
    protected readonly local: Executor,
    readonly ranks: Ranks = local.ranks,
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

  sweep(incoming: Waveforms, result: Waveforms, window: StepRange, origin: Origin): Promise<void> {
    return this.local.sweep(incoming, result, window, origin);
  }

  source(result: Waveforms, window: StepRange): Promise<void> {
    return this.local.source(result, window);
  }

  linearise(step: number): Promise<StepMap> {
    return this.local.linearise(step);
  }

  correct(step: number, incoming: Waveforms): Promise<number> {
    return this.local.correct(step, incoming);
  }

  commit(
    incoming: Waveforms,
    result: Waveforms,
    steps: StepRange & { readonly start: number },
    ahead?: Lookahead,
  ): Promise<boolean> {
    return this.local.commit(incoming, result, steps, ahead);
  }

  hold(result: Waveforms, window: StepRange): Promise<void> {
    return this.local.hold(result, window);
  }

  observe(level: number): Promise<Observation> {
    return this.local.observe(level);
  }

  startFilm(): Promise<readonly Film[]> {
    return this.local.startFilm();
  }

  peek(): Promise<Portion> {
    return this.local.peek();
  }

  amplitude(): Promise<number> {
    return this.local.amplitude();
  }

  preview(incoming: Waveforms, window: StepRange): Promise<Observation> {
    return this.local.preview(incoming, window);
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
}
