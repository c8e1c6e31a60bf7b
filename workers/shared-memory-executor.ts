import type { StepRange } from '../equations/time-grid.js';
import type { Portion } from '../numerics/portion.js';
import type { Film } from '../subdomains/film.js';

import type { Origin, StepMap, SubdomainState } from '../subdomains/local-solver.js';
import type { Outline } from '../subdomains/outline.js';
import { shareOut, type SubdomainRange } from '../subdomains/partition.js';
import { type PortLayout, waveformIndex, type Waveforms } from '../subdomains/ports.js';
import { type AnyDecomposition, outlineOf } from '../subdomains/registry.js';
import type { Survey } from '../subdomains/survey.js';
import { DeliveringExecutor } from './delivering-executor.js';
import { deliver } from './delivery.js';
import type { Executor, Lookahead, Observation } from './executor.js';
import type { Pacer } from './pacer.js';

import { ALONE } from './ranks.js';
import { Action, createExchange, type Exchange, type Visit } from './share.js';
import { type Operators, startInProcess, type Team } from './team.js';
import { startThreads } from './thread-team.js';
import type { Timesheet } from './timesheet.js';
import { wiredDelivery } from './wired-delivery.js';

type Steps = StepRange & { readonly start: number };

function whole({ from, to }: StepRange): Steps {
  return { start: from, from, to };
}

function noSteps(level: number): Steps {
  return { start: level, from: level, to: level };
}

/** The executor of one process, with or without threads. */
class SharedMemoryExecutor implements Executor {
  readonly ports: PortLayout;
  readonly ranks = ALONE;
  readonly survey: Survey;
  sweeps = 0;
  readings = new Float64Array(0);
  private readonly firstNode: number;
  private readonly readingLength: number;
  /** What the exchange already holds for the committed state. */
  private prepared: Lookahead = {};
  private isFilming = false;

  constructor(
    outline: Outline,
    private readonly exchange: Exchange,
    private readonly team: Team,
    private readonly timesheet: Timesheet,
  ) {
    this.ports = outline.ports;
    this.firstNode = outline.field.first;
    this.readingLength = outline.readings;
    this.survey = team.survey;
  }

  async sweep(
    incoming: Waveforms,
    result: Waveforms,
    window: StepRange,
    origin: Origin,
  ): Promise<void> {
    await this.pass(origin === 'rest' ? Action.respond : Action.sweep, whole(window), incoming);
    this.copy(this.exchange.outgoing, result, whole(window));
  }

  async source(result: Waveforms, window: StepRange): Promise<void> {
    const sourceSteps = window.to - window.from;
    if ((this.prepared.sourceSteps ?? 0) < sourceSteps)
      await this.prepare(window.from, { sourceSteps });
    this.sweeps++;
    this.copy(this.exchange.source, result, whole(window));
  }

  async linearise(step: number): Promise<StepMap> {
    if (!this.prepared.linearises) await this.prepare(step, { linearises: true });
    this.sweeps++;
    return this.exchange.map;
  }

  async correct(step: number, incoming: Waveforms): Promise<number> {
    this.sweeps++;
    this.copy(incoming, this.exchange.incoming, { start: step, from: step, to: step + 1 });
    this.prepared = { linearises: true };
    return this.visit(Action.correct, noSteps(step), this.prepared);
  }

  async commit(
    incoming: Waveforms,
    result: Waveforms,
    steps: Steps,
    ahead: Lookahead = {},
  ): Promise<boolean> {
    this.prepared = ahead;
    const action = this.isFilming ? Action.commitOnFilm : Action.commit;
    const unsettled = await this.pass(action, steps, incoming, ahead);
    this.copy(this.exchange.outgoing, result, steps);
    this.sumReadings(steps.from - steps.start, steps.to - steps.start);
    return unsettled === 0;
  }

  async hold(result: Waveforms, window: StepRange): Promise<void> {
    // What was last sent to another rank may still stand at an outer port.
    this.exchange.outgoing.fill(0);
    await this.visit(Action.hold, whole(window));
    this.copy(this.exchange.outgoing, result, whole(window));
  }

  async observe(level: number): Promise<Observation> {
    await this.visit(Action.observe, noSteps(level));
    this.sumReadings(0, 1);
    return this.observation();
  }

  async startFilm(): Promise<readonly Film[]> {
    this.isFilming = true;
    await this.visit(Action.expose, noSteps(0));
    return this.exchange.films;
  }

  async peek(): Promise<Portion> {
    await this.visit(Action.peek, noSteps(0));
    return { first: this.firstNode, values: this.exchange.field };
  }

  amplitude(): Promise<number> {
    return this.visit(Action.amplitude, noSteps(0));
  }

  async preview(incoming: Waveforms, window: StepRange): Promise<Observation> {
    await this.pass(Action.preview, whole(window), incoming);
    return this.observation();
  }

  save(range: SubdomainRange): Promise<SubdomainState[]> {
    return this.team.save(range);
  }

  restore(states: readonly SubdomainState[]): Promise<void> {
    this.prepared = {};
    return this.team.restore(states);
  }

  close(): Promise<void> {
    return this.team.close();
  }

  private observation(): Observation {
    const { field, shares } = this.exchange;
    let mass = 0;
    let energy = 0;
    for (let at = 0; at < shares.length; at += 2) {
      mass += shares[at];
      energy += shares[at + 1];
    }
    return { field, first: this.firstNode, mass, energy };
  }

  /** For these steps of the window, in the order of the subdomains. */
  private sumReadings(from: number, to: number): void {
    const { readingLength } = this;
    const { readings, shares } = this.exchange;
    if (readingLength === 0) return;
    const row = (readingLength * shares.length) / 2;
    const sums = new Float64Array(readingLength * (to - from));
    for (let step = from; step < to; step++) {
      for (let at = 0; at < row; at++)
        sums[readingLength * (step - from) + (at % readingLength)] += readings[row * step + at];
    }
    this.readings = sums;
  }

  private async prepare(step: number, ahead: Lookahead): Promise<void> {
    await this.visit(Action.none, noSteps(step), ahead);
    this.prepared = { ...this.prepared, ...ahead };
  }

  private pass(
    action: Visit['action'],
    steps: Steps,
    incoming: Waveforms,
    ahead?: Lookahead,
  ): Promise<number> {
    if (steps.from === steps.start) this.sweeps++;
    this.copy(incoming, this.exchange.incoming, steps);
    return this.visit(action, steps, ahead);
  }

  private async visit(
    action: Visit['action'],
    { start, from, to }: Steps,
    { sourceSteps = 0, linearises = false }: Lookahead = {},
  ): Promise<number> {
    const { outcomes, durations } = this.exchange;
    const started = performance.now();
    await this.team.visit({ action, start, from, to, sourceSteps, linearises: Number(linearises) });
    const busy = durations.reduce((sum, duration) => sum + duration) / durations.length;
    this.timesheet.enter(durations.length > 1 ? performance.now() - started : busy, busy);
    return outcomes.reduce((largest, outcome) => Math.max(largest, outcome));
  }

  private copy(source: Waveforms, target: Waveforms, { start, from, to }: Steps): void {
    const first = waveformIndex(this.ports, from - start, 0);
    target.set(source.subarray(first, waveformIndex(this.ports, to - start, 0)), first);
  }
}

export interface Resources {
  /** The most steps in a window. */
  readonly window: number;
  /** Each gets at least one subdomain. */
  readonly threads: number;
  readonly operators: Operators;
}

/** Builds every subdomain of this rank. */
export async function startExecutor(
  decomposition: AnyDecomposition,
  { window, threads, operators }: Resources,
  pacer: Pacer,
): Promise<Executor> {
  const outline = outlineOf(decomposition);
  const exchange = createExchange(outline, window, threads);
  const { sizes, owned, wiring, ports } = outline;
  const assignments = shareOut(sizes, threads, owned).map((subdomains, index) => ({
    decomposition,
    index,
    subdomains,
    exchange,
  }));
  const team = await (threads === 1
    ? startInProcess(assignments[0], operators, pacer)
    : startThreads(assignments, operators, pacer));
  const local = new SharedMemoryExecutor(outline, exchange, team, pacer.timesheet);
  const { ranks } = pacer;
  if (wiring) return new DeliveringExecutor(local, ranks, wiredDelivery(wiring, ranks));
  return owned
    ? new DeliveringExecutor(local, ranks, (values) => deliver(ranks, { ports, values, width: 2 }))
    : local;
}
