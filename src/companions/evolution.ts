// A companion equation, as the time loop sees it. What it wraps shows the bare state. From that it makes
// the field, the frames, and the signs of a run that has gone wrong.

import { nodeCount } from '../../equations/grid.js';
import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import { raisePeaks } from '../../numerics/peaks.js';
import { raisePlanePeaks } from '../../numerics/plane-peaks.js';
import { copyStrided, modulusOf, split } from '../../numerics/tensor-lines.js';
import {
  addObservables,
  createFilm,
  type Film,
  frameAt,
  lineFrames,
  nextFrameLevel,
  planeFrames,
} from '../../subdomains/film.js';
import { observablesOf, type State } from '../../subdomains/view.js';
import type { Advance, Evolution, Sighting } from '../run/evolution.js';
import { type Failure, isFailure, UNSETTLED_STEP } from '../run/failure.js';
import type { Keeper, Kept } from '../run/keeping.js';
import type { Iteration } from '../run/result.js';
import { WrappedEvolution } from '../run/wrapped-evolution.js';
import { NOT_FINITE } from '../schwarz/residual.js';
import type { Context, Model } from './companion.js';

/** The steps between two looks at the bound. Growth may pass, and a snapshot then miss it. */
const WATCH_EVERY = 32;

/** Beside that at a node of the main job. The whole state is gathered for a frame, on one thread. */
const COST_OF_LOOK = 8;

/** Over the bound. The energy of a scheme swings more than its mass. */
const GROWTH = { mass: { doubtful: 1.01, fatal: 1.25 }, energy: { doubtful: 1.5, fatal: 10 } };

/** The components vary fastest. */
function joined(components: State): ComplexArray {
  if (components.length === 1) return components[0];
  const nodes = components[0].length / 2;
  const field = complexArray(nodes * components.length);
  components.forEach((values, one) =>
    copyStrided(field.subarray(2 * one), 2 * components.length, values, 2, nodes),
  );
  return field;
}

export class CompanionEvolution extends WrappedEvolution {
  private level = 0;
  private film?: Film;

  constructor(
    inner: Evolution,
    private readonly model: Model,
    private readonly context: Pick<Context, 'grids' | 'time'>,
  ) {
    super(inner);
  }

  /** The coordinator's warning of a falling amplitude offers conditions that these equations lack. */
  override async advance(
    limit: number,
    onIteration: (row: Iteration) => Promise<void>,
  ): Promise<Advance> {
    const { film } = this;
    const watch = WATCH_EVERY * (Math.floor(this.level / WATCH_EVERY) + 1);
    const pause = Math.min(limit, watch, film ? nextFrameLevel(film, this.level) : limit);
    const { level, stop, canSave } = await this.inner.advance(pause, onIteration);
    this.level = level;
    if (isFailure(stop)) return { level, stop: this.explained(stop) };
    if (level < pause) return { level, stop, canSave };
    const state = await this.state();
    this.expose(state);
    const growth = level === limit || level === watch ? this.growth(state) : {};
    if (growth.stop) return { level, stop: growth.stop };
    const doubts = level === limit ? this.model.view.doubts(state) : [];
    return { level, stop, canSave, warnings: [...(growth.warnings ?? []), ...doubts] };
  }

  override async observe(): Promise<Sighting> {
    const { view } = this.model;
    const state = await this.state();
    return {
      field: joined(view.components(state)),
      first: 0,
      ...observablesOf(view, state, this.timeAt(this.level)),
    };
  }

  override async startFilm(): Promise<readonly Film[]> {
    const { grids, time } = this.context;
    const size = grids.length > 1 ? planeFrames(grids.map(nodeCount)) : lineFrames(grids[0]);
    this.film = createFilm(
      { ...size, nodes: COST_OF_LOOK * this.model.start.length * size.nodes },
      time,
    );
    this.expose(await this.state());
    return [this.film];
  }

  override save(keeper: Keeper): Promise<void> {
    keeper.put('reached', this.level);
    return super.save(keeper);
  }

  override restore(kept: Kept): Promise<void> {
    this.level = kept.get('reached') as number;
    return super.restore(kept);
  }

  private async state(): Promise<State> {
    return split((await this.inner.observe()).field, this.model.start.length);
  }

  private expose(state: State): void {
    const frame = this.film && frameAt(this.film, this.level);
    if (!frame) return;
    const { view } = this.model;
    const values = modulusOf(view.components(state));
    const second = this.context.grids.at(1);
    if (second) raisePlanePeaks(frame, nodeCount(second), { first: 0, values });
    else raisePeaks(frame, values, 0);
    if (frame.sums) addObservables(frame.sums, observablesOf(view, state, this.timeAt(this.level)));
  }

  private divergence(sign: string): Failure {
    return { status: 'diverged', reason: `${sign}. ${this.model.advice}` };
  }

  /** The usual advice names schemes of the Schrödinger equation. */
  private explained(failure: Failure): Failure {
    if (failure === UNSETTLED_STEP)
      return this.divergence('the iteration of an implicit step does not converge');
    return failure === NOT_FINITE ? this.divergence('the state is no longer finite') : failure;
  }

  private growth(state: State): Pick<Advance, 'stop' | 'warnings'> {
    const { view, bound, advice } = this.model;
    const value =
      bound?.quantity === 'energy' ? view.energy(state, this.timeAt(this.level)) : view.mass(state);
    if (!Number.isFinite(value)) return { stop: this.divergence('the state is no longer finite') };
    if (!bound) return {};
    const { doubtful, fatal } = GROWTH[bound.quantity];
    const ratio = value / bound.value;
    const sign = `the ${bound.quantity} has grown to ${ratio.toPrecision(3)} times what the equation allows`;
    if (ratio > fatal) return { stop: this.divergence(sign) };
    return ratio > doubtful ? { warnings: [`${sign}. ${advice}`] } : {};
  }
}
