import type { StepRange } from '../../equations/time-grid.js';
import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import type { Copy } from '../../numerics/lanes.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { LocalSolver, ObservationBuffers, Origin } from '../local-solver.js';
import { subdomainNodes } from '../partition.js';
import type { Waveforms } from '../ports.js';
import { mergeSurveys, type Survey } from '../survey.js';
import type { End } from './end.js';
import type { Piece, Pieces } from './pieces.js';
import type { Stepper } from './stepper.js';

/** Steps of one node between two chances to pause: well under a millisecond. */
const SLICE_WORK = 100_000;

/** The local solver on a line: a stepper, and the ends that join its pieces to their ports. */
export class LineSolver implements LocalSolver {
  readonly survey: Survey;
  private readonly ends: readonly End[];
  private readonly loads: ComplexArray;
  private readonly traces: ComplexArray;
  private readonly stepsInSlice: number;

  constructor(
    private readonly source: Pieces,
    private readonly pieces: readonly Piece[],
    private readonly stepper: Stepper,
  ) {
    const { first, last } = subdomainNodes(source.decomposition.partition, pieces[0].subdomain);
    this.stepsInSlice = Math.ceil(SLICE_WORK / (pieces.length * (last - first + 1)));
    this.survey = mergeSurveys(pieces);
    this.ends = pieces.flatMap((piece) => piece.ends);
    this.loads = complexArray(this.ends.length);
    this.traces = complexArray(this.ends.length);
  }

  begin(survey: Survey): void {
    this.stepper.begin?.(survey);
  }

  *sweep(
    incoming: Waveforms | undefined,
    outgoing: Waveforms,
    steps: number,
    origin: Origin,
  ): Sliced {
    this.stepper.beginTrial(origin);
    for (const end of this.ends) end.rewind(origin);
    yield* this.march('trial', incoming, outgoing, { from: 0, to: steps });
  }

  *commit(incoming: Waveforms, outgoing: Waveforms, steps: StepRange): Sliced {
    for (const end of this.ends) end.rewind('committed');
    yield* this.march('state', incoming, outgoing, steps);
    for (const end of this.ends) end.keep();
  }

  observe(buffers: ObservationBuffers): void {
    this.pieces.forEach(({ subdomain }, index) => {
      this.source.observe(subdomain, this.stepper.read(index, this.source.scratch), buffers);
    });
  }

  private *march(
    copy: Copy,
    incoming: Waveforms | undefined,
    outgoing: Waveforms,
    steps: StepRange,
  ): Sliced {
    for (let from = steps.from; from < steps.to; from += this.stepsInSlice) {
      const to = Math.min(from + this.stepsInSlice, steps.to);
      for (let step = from; step < to; step++) this.step(copy, incoming, outgoing, step);
      yield;
    }
  }

  private step(
    copy: Copy,
    incoming: Waveforms | undefined,
    outgoing: Waveforms,
    step: number,
  ): void {
    const { ends, loads, traces } = this;
    for (let slot = 0; slot < ends.length; slot++) ends[slot].receive(incoming, step, loads, slot);
    this.stepper.step(copy, loads, traces);
    for (let slot = 0; slot < ends.length; slot++) ends[slot].send(outgoing, step, traces, slot);
  }
}
