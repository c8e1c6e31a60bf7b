// A user's method sees the whole interface, so under MPI every rank runs it on a copy of that.

import type { StepRange } from '../../equations/time-grid.js';
import type { CausalMatrix } from '../../numerics/causal-matrix.js';
import type { Origin, StepMap } from '../../subdomains/local-solver.js';
import {
  allPorts,
  createWaveforms,
  placeOfPort,
  type PortLayout,
  waveformIndex,
  type Waveforms,
} from '../../subdomains/ports.js';
import type { Survey } from '../../subdomains/survey.js';
import type { Sweeper } from '../../workers/executor.js';
import { ALONE } from '../../workers/ranks.js';
import type { MethodContext } from '../schwarz/interface-method.js';
import { matrixFrom, responsesOf } from '../schwarz/matrix.js';

class WholeSweeper implements Sweeper {
  readonly ports: PortLayout;
  readonly ranks = ALONE;
  readonly survey: Survey;
  /** The ports of each rank. */
  private readonly counts: readonly number[];

  constructor(private readonly part: Sweeper) {
    this.ports = allPorts(part.ports);
    this.survey = part.survey;
    this.counts = part.ranks.share(part.ports.count);
  }

  async sweep(
    incoming: Waveforms,
    result: Waveforms,
    window: StepRange,
    origin: Origin,
  ): Promise<void> {
    const own = this.ownPart(incoming);
    await this.part.sweep(own, own, window, origin);
    result.set(this.joined(own));
  }

  source(result: Waveforms, window: StepRange): Promise<void> {
    return this.sweep(result.fill(0), result, window, 'committed');
  }

  async linearise(step: number): Promise<StepMap> {
    const { source, responses } = await this.part.linearise(step);
    return { source: this.joined(source), responses: responses.map((own) => this.joined(own)) };
  }

  correct(step: number, incoming: Waveforms): Promise<number> {
    return this.part.correct(step, this.ownPart(incoming));
  }

  ownPart(whole: Waveforms): Waveforms {
    const { ports } = this.part;
    const steps = whole.length / waveformIndex(this.ports, 1, 0);
    const own = createWaveforms(ports, steps);
    for (let step = 0; step < steps; step++) {
      const start = waveformIndex(this.ports, step, placeOfPort(ports, 0));
      own.set(whole.subarray(start, start + 2 * ports.count), waveformIndex(ports, step, 0));
    }
    return own;
  }

  joinedMatrix(own: CausalMatrix): CausalMatrix {
    return matrixFrom(
      this.ports,
      responsesOf(own, this.part.ports).map((response) => this.joined(response)),
    );
  }

  private joined(own: Waveforms): Waveforms {
    const steps = own.length / waveformIndex(this.part.ports, 1, 0);
    const padded = new Float64Array(2 * steps * Math.max(...this.counts));
    padded.set(own);
    const all = this.part.ranks.gather(padded);
    const whole = createWaveforms(this.ports, steps);
    for (let step = 0, at = 0; step < steps; step++) {
      this.counts.forEach((count, rank) => {
        const start = rank * padded.length + 2 * count * step;
        whole.set(all.subarray(start, start + 2 * count), at);
        at += 2 * count;
      });
    }
    return whole;
  }
}

/** The context as one process would have it, and the way back to the waveforms of this rank. */
export function onAllPorts(given: MethodContext): {
  context: MethodContext;
  ownPart: (whole: Waveforms) => Waveforms;
} {
  if (!given.sweeper.ports.part) return { context: given, ownPart: (whole) => whole };
  const sweeper = new WholeSweeper(given.sweeper);
  const { character, window, pacer } = given;
  const context: MethodContext = {
    ...{ sweeper, character, window, pacer },
    get iteration() {
      return given.iteration;
    },
    get scale() {
      return given.scale;
    },
    freeMatrix: async () => sweeper.joinedMatrix(await given.freeMatrix()),
    companion: async (joints) => new WholeSweeper(await given.companion(joints)),
  };
  return { context, ownPart: (whole) => sweeper.ownPart(whole) };
}
