import type { StepRange } from '../equations/time-grid.js';
import { type Decomposition, portsOf } from '../subdomains/line/pieces.js';
import { shareOut } from '../subdomains/partition.js';
import { type PortLayout, waveformIndex, type Waveforms } from '../subdomains/ports.js';
import type { Survey } from '../subdomains/survey.js';
import type { Executor, Observation } from './executor.js';
import type { Pacer } from './pacer.js';
import { Action, createExchange, type Exchange, type Visit } from './share.js';
import { startInProcess, type Team } from './team.js';
import { startThreads } from './thread-team.js';

/** The executor on one machine, in process or on threads. */
class SharedMemoryExecutor implements Executor {
  readonly survey: Survey;
  sweeps = 0;
  /** The steps of d that `exchange.source` holds for the committed state. */
  private sourceSteps = 0;

  constructor(
    readonly ports: PortLayout,
    private readonly exchange: Exchange,
    private readonly team: Team,
  ) {
    this.survey = team.survey;
  }

  sweep(incoming: Waveforms, result: Waveforms, steps: number): Promise<void> {
    return this.pass(incoming, result, {
      action: Action.sweep,
      from: 0,
      to: steps,
      sourceSteps: 0,
    });
  }

  respond(incoming: Waveforms, result: Waveforms, steps: number): Promise<void> {
    return this.pass(incoming, result, {
      action: Action.respond,
      from: 0,
      to: steps,
      sourceSteps: 0,
    });
  }

  async source(result: Waveforms, steps: number): Promise<void> {
    if (this.sourceSteps < steps) {
      await this.team.visit({ action: Action.none, from: 0, to: 0, sourceSteps: steps });
      this.sourceSteps = steps;
    }
    this.sweeps++;
    this.copy(this.exchange.source, result, { from: 0, to: steps });
  }

  commit(
    incoming: Waveforms,
    result: Waveforms,
    { from, to }: StepRange,
    sourceSteps = 0,
  ): Promise<void> {
    this.sourceSteps = sourceSteps;
    return this.pass(incoming, result, { action: Action.commit, from, to, sourceSteps });
  }

  async observe(): Promise<Observation> {
    await this.team.visit({ action: Action.observe, from: 0, to: 0, sourceSteps: 0 });
    const { field, shares } = this.exchange;
    let mass = 0;
    let energy = 0;
    for (let at = 0; at < shares.length; at += 2) {
      mass += shares[at];
      energy += shares[at + 1];
    }
    return { field, mass, energy };
  }

  close(): Promise<void> {
    return this.team.close();
  }

  private async pass(incoming: Waveforms, result: Waveforms, visit: Visit): Promise<void> {
    if (visit.from === 0) this.sweeps++;
    this.copy(incoming, this.exchange.incoming, visit);
    await this.team.visit(visit);
    this.copy(this.exchange.outgoing, result, visit);
  }

  private copy(source: Waveforms, target: Waveforms, { from, to }: StepRange): void {
    const start = waveformIndex(this.ports, from, 0);
    target.set(source.subarray(start, waveformIndex(this.ports, to, 0)), start);
  }
}

/** Builds every subdomain, for windows of up to `window` steps. Each thread gets at least one. */
export async function startExecutor(
  decomposition: Decomposition,
  { window, threads }: { readonly window: number; readonly threads: number },
  pacer: Pacer,
): Promise<Executor> {
  const exchange = createExchange(decomposition, window);
  const assignments = shareOut(decomposition.partition, threads).map((range) => ({
    decomposition,
    range,
    exchange,
  }));
  const team = await (threads === 1
    ? startInProcess(assignments[0], pacer)
    : startThreads(assignments, pacer));
  return new SharedMemoryExecutor(portsOf(decomposition), exchange, team);
}
