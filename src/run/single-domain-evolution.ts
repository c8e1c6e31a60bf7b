import { allNodes } from '../../equations/grid.js';
import { READING_LENGTH } from '../../equations/laser.js';
import { timeAt } from '../../equations/time-grid.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { raisePeaks } from '../../numerics/peaks.js';
import type { Sliced } from '../../numerics/sliced.js';
import {
  addObservables,
  createFilm,
  type Film,
  frameAt,
  lineFrames,
} from '../../subdomains/film.js';
import { bindingOf, LaserMeter } from '../../subdomains/laser-meter.js';
import type { WholeLine } from '../../subdomains/whole-line.js';
import type { Observation } from '../../workers/executor.js';
import type { Pacer } from '../../workers/pacer.js';
import type { Advance, Evolution } from './evolution.js';
import { type Failure, UNSETTLED_STEP } from './failure.js';
import { type Keeper, keepSubdomain, type Kept, keptSubdomain } from './keeping.js';

/** A solver of the whole line, which has no sweeps. */
export class SingleDomainEvolution implements Evolution {
  readonly sweeps = 0;
  readonly readings = new Float64Array(READING_LENGTH);
  private level = 0;
  private readonly field: ComplexArray;
  private film?: Film;
  private readonly meter?: LaserMeter;

  constructor(
    private readonly line: WholeLine,
    private readonly pacer: Pacer,
  ) {
    const { equation, field } = line;
    const { laser, grid } = equation;
    this.field = new Float64Array(field.length);
    this.meter =
      laser && new LaserMeter(equation, bindingOf(equation, laser), allNodes(grid), field);
  }

  timeAt(level: number): number {
    return timeAt(this.line.equation.time, level);
  }

  advance(): Promise<Advance> {
    return this.pacer.run(this.step());
  }

  observe(): Promise<Observation> {
    this.field.set(this.line.field);
    this.meter?.read(this.field, this.level, this.readings);
    return Promise.resolve({ field: this.field, first: 0, ...this.line.measure() });
  }

  startFilm(): Promise<readonly Film[]> {
    this.film = createFilm(lineFrames(this.line.equation.grid), this.line.equation.time);
    this.expose();
    return Promise.resolve([this.film]);
  }

  outerMemory(side: number): Promise<unknown> {
    return Promise.resolve(this.line.save().memories[side][0]);
  }

  save(keeper: Keeper): Promise<void> {
    keeper.put('level', this.level);
    return Promise.resolve(keepSubdomain(keeper, this.line.save()));
  }

  restore(kept: Kept): Promise<void> {
    this.level = kept.get('level') as number;
    return Promise.resolve(this.line.restore(keptSubdomain(kept, 0), this.level));
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  private expose(): void {
    const frame = this.film && frameAt(this.film, this.level);
    if (frame) raisePeaks(frame, this.line.field, 0);
    if (frame?.sums) addObservables(frame.sums, this.line.measure());
  }

  private failure(): Failure {
    const { trouble } = this.line;
    return trouble ? { status: 'diverged', reason: trouble } : UNSETTLED_STEP;
  }

  private *step(): Sliced<Advance> {
    yield;
    const started = performance.now();
    const stop = this.line.step() ? undefined : this.failure();
    this.level++;
    this.meter?.read(this.line.field, this.level, this.readings);
    this.expose();
    this.pacer.timesheet.enter(performance.now() - started);
    return { level: this.level, stop, canSave: !stop };
  }
}
