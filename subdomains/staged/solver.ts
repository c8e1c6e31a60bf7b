// A subdomain of a staged scheme as a local solver. A sweep is given the data of all stages. A direct method
// finds them stage by stage: `linearise` solves a stage for g = 0, `correct` adds its g and goes on to the
// next, and the commit ends the last.

import { gather } from '../../equations/points.js';
import { type ComplexArray, complexArray, complexAt, largestPart } from '../../numerics/complex.js';
import type { Copy } from '../../numerics/lanes.js';
import { residentArrays, residentDoubles } from '../../numerics/resident.js';
import { split } from '../../numerics/tensor-lines.js';
import type { Sliced } from '../../numerics/sliced.js';
import type {
  LocalSolver,
  ObservationBuffers,
  Origin,
  Passage,
  StepMap,
  SubdomainState,
} from '../local-solver.js';
import type { SubdomainRange } from '../partition.js';
import { waveformIndex, type Waveforms } from '../ports.js';
import type { Survey } from '../survey.js';
import {
  firstColumn,
  matrixCount,
  portsInColumn,
  portsOf,
  responsesOf,
  type Span,
  spanOf,
  type StagedDecomposition,
} from './layout.js';
import { PortSystem } from './port-system.js';
import { StageCounter, type StagedScheme, type StagedStep } from './scheme.js';

/** A step that has been begun. */
interface Progress {
  readonly step: StagedStep;
  readonly counter: StageCounter;
}

class StagedSolver implements LocalSolver {
  readonly survey: Survey;
  private readonly span: Span;
  private readonly ports: ReturnType<typeof portsOf>;
  private readonly systems: PortSystem[] = [];
  private readonly state: ComplexArray;
  private readonly arrays: readonly ComplexArray[];
  private trial?: ComplexArray;
  private readonly columns: readonly ComplexArray[];
  private readonly firstColumns: readonly number[];
  /** What each column of the step has sent, port by port. */
  private readonly sent: ComplexArray;
  private open?: Progress;
  private unit = 1;

  constructor(
    private readonly decomposition: StagedDecomposition,
    private readonly subdomain: number,
    private readonly scheme: StagedScheme,
  ) {
    const { layout, start } = decomposition;
    const { first, size } = (this.span = spanOf(layout, subdomain));
    const widest = Math.max(...layout.stages.map(({ length }) => length));
    this.ports = portsOf(layout, subdomain);
    this.state = residentDoubles(2 * start.length * size);
    this.arrays = split(this.state, start.length);
    this.arrays.forEach((values, one) => values.set(gather(start[one], first, size)));
    this.columns = residentArrays(widest, size);
    this.firstColumns = layout.stages.map((_, stage) => firstColumn(layout, stage));
    this.sent = complexArray(layout.stages.flat().length * this.ports.length);
    this.survey = { amplitude: this.amplitude(), hasGain: false };
  }

  *factor(): Sliced {
    const { decomposition, ports } = this;
    for (let matrix = 0; matrix < matrixCount(decomposition.layout); matrix++) {
      const system = new PortSystem(yield* this.scheme.system(matrix), this.span.size);
      const responses = responsesOf(decomposition, matrix, this.subdomain);
      for (let source = 0; source < ports.length; source++) {
        const spike = system.addSpike();
        ports.forEach((_, port) =>
          system.send(spike, port, responses, source * ports.length + port),
        );
        yield;
      }
      this.systems.push(system);
    }
  }

  begin({ amplitude }: Survey): void {
    this.unit = amplitude || 1;
  }

  *sweep(passage: Passage, origin: Origin): Sliced {
    const trial = (this.trial ??= residentDoubles(this.state.length));
    if (origin === 'rest') trial.fill(0);
    else trial.set(this.state);
    const drop = this.scheme.memory?.branch(origin);
    yield* this.march(split(trial, this.arrays.length), passage);
    drop?.();
  }

  *commit(passage: Passage): Sliced<boolean> {
    const { open } = this;
    if (!open) return yield* this.march(this.arrays, passage);
    this.open = undefined;
    this.endStage(open, passage.incoming, true);
    this.deliver(passage, passage.from);
    return true;
  }

  linearise(step: number, { source }: StepMap): void {
    const { stage } = (this.open ??= this.beginStep(this.arrays, step)).counter;
    this.solveStage(stage);
    this.forPorts(stage, (system, values, port, offset) =>
      system.send(values, port, source, offset + this.ports[port].to),
    );
  }

  correct(_step: number, incoming: Waveforms): number {
    if (!this.open) throw new Error('a stage was corrected before it was solved');
    return this.endStage(this.open, incoming, false);
  }

  hold(): never {
    throw new Error('the data of a stage are not those of any state');
  }

  amplitude(): number {
    return largestPart(this.state);
  }

  /** The state itself. Mass and energy are worked out from the whole of it. */
  observe({ field }: ObservationBuffers, _level: number, copy: Copy): void {
    const { partition } = this.decomposition.layout;
    const [from, to] = partition.subarray(this.subdomain);
    const count = this.arrays.length;
    const targets = split(field, count);
    split((copy === 'trial' && this.trial) || this.state, count).forEach((values, one) => {
      const own = values.subarray(2 * (from - this.span.first), 2 * (to - this.span.first));
      targets[one].set(own, 2 * from);
    });
  }

  expose(): never {
    throw new Error('the frames of a staged scheme are taken from its whole state');
  }

  save({ from, to }: SubdomainRange): SubdomainState[] {
    const { subdomain } = this;
    if (subdomain < from || subdomain >= to) return [];
    return [{ subdomain, u: this.state.slice(), memories: this.scheme.memory?.save() ?? [] }];
  }

  restore(states: ReadonlyMap<number, SubdomainState>): void {
    const saved = states.get(this.subdomain);
    if (!saved?.u) return;
    this.state.set(saved.u);
    this.scheme.memory?.restore(saved.memories);
  }

  /** Returns whether every step settled. */
  private *march(state: readonly ComplexArray[], passage: Passage): Sliced<boolean> {
    const { ports } = this.decomposition.outline;
    let isSettled = true;
    for (let step = passage.from; step < passage.to; step++) {
      const incoming = passage.incoming?.subarray(waveformIndex(ports, step - passage.start, 0));
      const progress = this.beginStep(state, step);
      for (let isLast = false; !isLast;) {
        isLast = progress.counter.isLast;
        isSettled &&= !progress.counter.hasFailed;
        this.solveStage(progress.counter.stage);
        this.endStage(progress, incoming, isLast);
      }
      this.deliver(passage, step);
      yield;
    }
    return isSettled;
  }

  private beginStep(state: readonly ComplexArray[], step: number): Progress {
    const counter = new StageCounter(this.decomposition.layout);
    const progress = { counter, step: this.scheme.step(state, step, this.columns) };
    progress.step.next();
    return progress;
  }

  private solveStage(stage: number): void {
    const matrices = this.decomposition.layout.stages[stage];
    matrices.forEach((matrix, column) => this.systems[matrix].solve(this.columns[column]));
  }

  /** Returns the change of an implicit step. */
  private endStage({ step, counter }: Progress, g: Waveforms | undefined, isLast: boolean): number {
    const { ports, sent } = this;
    let index = this.firstColumns[counter.stage] * ports.length;
    if (g) {
      this.forPorts(counter.stage, (system, values, port, offset) =>
        system.receive(values, port, complexAt(g, offset + ports[port].from)),
      );
    }
    this.forPorts(counter.stage, (system, values, port) =>
      system.send(values, port, sent, index++),
    );
    const change = (step.next(isLast).value ?? 0) / this.unit;
    counter.advance(change);
    return change;
  }

  /** `offset` is the first port of the column, among those of a step. */
  private forPorts(
    stage: number,
    visit: (system: PortSystem, values: ComplexArray, port: number, offset: number) => void,
  ): void {
    const { layout } = this.decomposition;
    layout.stages[stage].forEach((matrix, column) => {
      const offset = (this.firstColumns[stage] + column) * portsInColumn(layout);
      for (let port = 0; port < this.ports.length; port++)
        visit(this.systems[matrix], this.columns[column], port, offset);
    });
  }

  private deliver({ outgoing, start }: Passage, step: number): void {
    const { layout, outline } = this.decomposition;
    const { ports, sent } = this;
    for (let index = 0; index < sent.length / 2; index++) {
      const offset = Math.floor(index / ports.length) * portsInColumn(layout);
      const to = waveformIndex(
        outline.ports,
        step - start,
        offset + ports[index % ports.length].to,
      );
      outgoing[to] = sent[2 * index];
      outgoing[to + 1] = sent[2 * index + 1];
    }
  }
}

export type StagedBuilder = (subdomains: readonly number[]) => Sliced<LocalSolver[]>;

export function stagedBuilder(
  decomposition: StagedDecomposition,
  schemeOn: (span: Span) => StagedScheme,
): StagedBuilder {
  return function* (subdomains) {
    const solvers: StagedSolver[] = [];
    for (const subdomain of subdomains) {
      const scheme = schemeOn(spanOf(decomposition.layout, subdomain));
      const solver = new StagedSolver(decomposition, subdomain, scheme);
      yield* solver.factor();
      solvers.push(solver);
    }
    return solvers;
  };
}
