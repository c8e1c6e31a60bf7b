import { largestPart } from '../../numerics/complex.js';
import type { Copy } from '../../numerics/lanes.js';
import { type Bins, raisePeaks } from '../../numerics/peaks.js';
import type { Sliced } from '../../numerics/sliced.js';
import { addObservables, type Frame } from '../film.js';
import type {
  LocalSolver,
  ObservationBuffers,
  Origin,
  Passage,
  StepMap,
  SubdomainState,
} from '../local-solver.js';
import type { SubdomainRange } from '../partition.js';
import type { Waveforms } from '../ports.js';
import { mergeSurveys, type Survey } from '../survey.js';
import type { End } from './end.js';
import type { Piece, Pieces } from './pieces.js';
import type { Stepper } from './stepper.js';

/** Steps of one node between two chances to pause: a few milliseconds at most. */
const SLICE_WORK = 100_000;

/** An end takes about as long as this many nodes. */
const END_WORK = 50;

/** The local solver on a line: a stepper, and the ends that join its pieces to their ports. */
export class LineSolver implements LocalSolver {
  readonly survey: Survey;
  private readonly ends: readonly End[];
  private readonly stepsInSlice: number;

  constructor(
    private readonly source: Pieces,
    private readonly pieces: readonly Piece[],
    private readonly stepper: Stepper,
  ) {
    const { first, last } = pieces[0].nodes;
    this.stepsInSlice = Math.ceil(SLICE_WORK / (pieces.length * (last - first + 2 * END_WORK)));
    this.survey = mergeSurveys(pieces);
    this.ends = pieces.flatMap((piece) => piece.ends);
  }

  begin(survey: Survey): void {
    this.stepper.begin?.(survey);
  }

  *sweep(passage: Passage, origin: Origin): Sliced {
    this.stepper.beginTrial(origin);
    yield* this.march('trial', origin, passage);
  }

  *commit(passage: Passage): Sliced<boolean> {
    const isSettled = yield* this.march('state', 'committed', passage);
    for (const end of this.ends) end.keep();
    return isSettled;
  }

  *hold({ start, from, to, outgoing }: Passage): Sliced {
    const { source, stepper } = this;
    for (const [index, piece] of this.pieces.entries()) {
      const values = stepper.read('state', index, source.scratch);
      for (const end of piece.ends.filter(({ isOuter }) => !isOuter))
        end.hold(source.traceAt(piece, end, values, from), outgoing, { start, from, to });
      yield;
    }
  }

  linearise(step: number, { source, responses }: StepMap): void {
    this.probe('committed', step, undefined, source);
    this.source.impulses.forEach((impulse, side) =>
      this.probe('rest', step, impulse, responses[side]),
    );
  }

  correct(step: number, incoming: Waveforms): number {
    this.open('committed', step, incoming);
    return this.stepper.correct?.(step) ?? 0;
  }

  amplitude(): number {
    const { source, stepper } = this;
    return Math.max(
      ...this.pieces.map((_piece, index) =>
        largestPart(stepper.read('state', index, source.scratch)),
      ),
    );
  }

  observe(buffers: ObservationBuffers, level: number, copy: Copy): void {
    const { source, stepper } = this;
    const turnedAt = buffers.shares ? level : undefined;
    this.pieces.forEach((piece, index) => {
      source.observe(piece, stepper.read(copy, index, source.scratch, turnedAt), level, buffers);
    });
    if (copy === 'state') this.takeReadings(buffers.readings, 0, level);
  }

  expose(frame: Frame, level: number): void {
    const { source, stepper } = this;
    const { sums } = frame;
    this.raisePeaks(frame);
    if (!sums) return;
    this.pieces.forEach((piece, index) => {
      const values = stepper.read('state', index, source.scratch, level);
      addObservables(sums, source.measure(piece, values, level));
    });
  }

  save({ from, to }: SubdomainRange): SubdomainState[] {
    return this.pieces.flatMap(({ subdomain, ends }, index) => {
      if (subdomain < from || subdomain >= to) return [];
      return { subdomain, ...this.stepper.save(index), memories: ends.map((end) => end.save()) };
    });
  }

  restore(states: ReadonlyMap<number, SubdomainState>): void {
    this.pieces.forEach(({ subdomain, ends }, index) => {
      const state = states.get(subdomain);
      if (!state) return;
      this.stepper.restore(index, state);
      ends.forEach((end, side) => end.restore(state.memories[side]));
    });
  }

  /** Those of a subdomain that sleeps have been zero from the start. */
  private takeReadings(readings: Float64Array | undefined, row: number, level: number): void {
    const { source, stepper } = this;
    if (!readings?.length) return;
    this.pieces.forEach((piece, index) => {
      if (stepper.sleeps?.(index)) return;
      const values = stepper.read('state', index, source.scratch, level);
      source.takeReading(piece, values, level, { readings, row });
    });
  }

  private raisePeaks(bins: Bins): void {
    const { source, stepper } = this;
    const spans = this.pieces.map((piece, lane) => ({ lane, ...source.spanOf(piece) }));
    if (stepper.raisePeaks) return stepper.raisePeaks(bins, spans);
    for (const { lane, origin, from, to } of spans) {
      const values = stepper.read('state', lane, source.scratch);
      raisePeaks(bins, values.subarray(2 * (from - origin), 2 * (to - origin)), from);
    }
  }

  private open(origin: Origin, step: number, incoming: Waveforms | undefined): void {
    for (const end of this.ends) {
      end.rewind(origin);
      end.receive(incoming, 0, step);
    }
  }

  private probe(
    origin: Origin,
    step: number,
    incoming: Waveforms | undefined,
    outgoing: Waveforms,
  ): void {
    const { stepper } = this;
    this.open(origin, step, incoming);
    if (stepper.probe) {
      stepper.probe(origin, step);
    } else {
      stepper.beginTrial(origin);
      stepper.step('trial', step);
    }
    for (const end of this.ends) end.send(outgoing, 0);
  }

  private *march(copy: Copy, origin: Origin, passage: Passage): Sliced<boolean> {
    let isSettled = true;
    for (const end of this.ends) end.rewind(origin);
    for (let from = passage.from; from < passage.to; from += this.stepsInSlice) {
      const to = Math.min(from + this.stepsInSlice, passage.to);
      for (let step = from; step < to; step++)
        isSettled = this.step(copy, passage, step) && isSettled;
      yield;
    }
    return isSettled;
  }

  private step(copy: Copy, passage: Passage, step: number): boolean {
    const { incoming, outgoing, readings, start } = passage;
    const { ends } = this;
    for (const end of ends) end.receive(incoming, step - start, step);
    const isSettled = this.stepper.step(copy, step);
    for (const end of ends) {
      end.send(outgoing, step - start);
      end.record();
    }
    if (copy === 'state') this.takeReadings(readings, step - start, step + 1);
    return isSettled;
  }
}
