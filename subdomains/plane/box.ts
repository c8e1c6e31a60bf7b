// The local solver for one box of a rectangle.

import { hasSettled, MOST_CORRECTIONS } from '../../equations/nonlinear-step.js';
import { type ComplexArray, complexArray, largestPart } from '../../numerics/complex.js';
import type { Copy } from '../../numerics/lanes.js';
import { finish, type Sliced } from '../../numerics/sliced.js';
import { addObservables, type Frame } from '../film.js';
import type {
  LocalSolver,
  ObservationBuffers,
  Origin,
  Passage,
  StepMap,
  SubdomainState,
} from '../local-solver.js';
import { ownedIn } from '../outline.js';
import type { SubdomainRange } from '../partition.js';
import { waveformIndex, type Waveforms } from '../ports.js';
import type { Survey } from '../survey.js';
import type { Wiring } from '../wiring.js';
import type { BoxParts, BoxStepper, BoxValues } from './box-stepper.js';
import type { BoxView } from './box-view.js';
import type { Closure, Histories } from './closure.js';
import type { PlaneDecomposition } from './decomposition.js';
import type { Sender } from './sender.js';

export interface BoxEquipment extends BoxParts {
  readonly decomposition: PlaneDecomposition;
  readonly subdomain: number;
  /** The nodes of its inner sides. */
  readonly kept: Int32Array;
  readonly stepper: BoxStepper;
  readonly sender: Sender;
  readonly view: BoxView;
  /** Without one, the values on the inner sides are pinned. */
  readonly closure?: Closure;
}

export class Box implements LocalSolver {
  private trial?: BoxValues;
  /** Of the committed state. */
  private histories?: Histories;
  private wholeAmplitude = 0;
  /** b̃, and the step of the committed state that it and the system's values are still good for. */
  private readonly condensed: ComplexArray;
  private condensedStep = NaN;
  private readonly zeros: ComplexArray;
  private readonly ports: { readonly first: number; readonly count: number };
  /** Whether the closure alone gives all that is sent, with no substitution. */
  private readonly closureSuffices: boolean;

  constructor(
    private readonly parts: BoxEquipment,
    private readonly state: BoxValues,
    readonly survey: Survey,
  ) {
    const {
      decomposition: { outline, overlap },
      subdomain,
      kept,
      closure,
    } = parts;
    const { starts } = outline.wiring as Wiring;
    this.ports = {
      first: starts[subdomain] - starts[ownedIn(outline).from],
      count: starts[subdomain + 1] - starts[subdomain],
    };
    this.condensed = complexArray(kept.length);
    this.zeros = complexArray(this.ports.count);
    this.histories = closure?.atRest;
    this.closureSuffices = closure !== undefined && overlap === 0;
  }

  begin({ amplitude }: Survey): void {
    this.wholeAmplitude = amplitude;
  }

  *sweep(passage: Passage, origin: Origin): Sliced {
    const { closure, stepper } = this.parts;
    const { from, to } = passage;
    closure?.restore(origin === 'rest' ? closure.atRest : this.historiesAt(passage));
    if (to === from + 1 && this.closureSuffices && !stepper.moves) {
      // An iteration within one step then costs no more than a dense solve on the sides.
      if (origin === 'committed') yield* this.condense(this.state, from, origin);
      closure?.solve(
        origin === 'committed' ? this.condensed : this.zeros,
        this.arrived(passage, from),
      );
      return this.send(passage, from);
    }
    const values = this.beginTrial(origin);
    for (let step = from; step < to; step++) yield* this.step(values, step, passage, origin);
  }

  *commit(passage: Passage): Sliced<boolean> {
    const { closure } = this.parts;
    let isSettled = true;
    closure?.restore(this.historiesAt(passage));
    for (let step = passage.from; step < passage.to; step++)
      isSettled = (yield* this.step(this.state, step, passage, 'committed')) && isSettled;
    this.histories = closure?.save();
    return isSettled;
  }

  *hold(passage: Passage): Sliced {
    const { stepper, sender } = this.parts;
    sender.read(stepper.resting(this.state, passage.from));
    for (let step = passage.from; step < passage.to; step++)
      sender.write(this.portsIn(passage.outgoing, step - passage.start));
    yield;
  }

  /** Only b̃ changes from step to step, and the complements lie in shared memory. */
  linearise(step: number, map: StepMap): void {
    finish(this.condense(this.state, step, 'committed'));
    this.portsIn(map.source, 0).set(this.condensed);
  }

  correct(step: number, incoming: Waveforms): number {
    finish(this.solve(this.state, step, this.portsIn(incoming, 0), 'committed'));
    return this.parts.stepper.update(this.state, step, this.wholeAmplitude, false);
  }

  amplitude(): number {
    return largestPart(this.state.u);
  }

  observe({ field, shares }: ObservationBuffers, level: number, copy: Copy): void {
    const {
      decomposition: { outline },
      subdomain,
      view,
    } = this.parts;
    if (copy === 'trial') throw new Error('a box cannot show the state of a sweep');
    view.copy(this.state.u, field, outline.field.first);
    const at = 2 * (subdomain - ownedIn(outline).from);
    if (shares) this.measure(level, shares.subarray(at, at + 2).fill(0));
  }

  expose(frame: Frame, level: number): void {
    this.parts.view.raisePeaks(this.state.u, frame);
    if (frame.sums) this.measure(level, frame.sums);
  }

  save({ from, to }: SubdomainRange): SubdomainState[] {
    const { subdomain } = this.parts;
    const { u, terms } = this.state;
    if (subdomain < from || subdomain >= to) return [];
    return [
      {
        subdomain,
        u: u.slice(),
        nonlinear: terms.length > 0 ? terms.slice() : undefined,
        memories: [],
      },
    ];
  }

  /** A state with no u is at rest. */
  restore(states: ReadonlyMap<number, SubdomainState>): void {
    const given = states.get(this.parts.subdomain);
    if (!given) return;
    this.state.u.fill(0).set(given.u ?? []);
    this.state.terms.set(given.nonlinear ?? []);
    this.histories = this.parts.closure?.atRest;
    this.condensedStep = NaN;
  }

  private historiesAt({ start, from }: Passage): Histories {
    const { decomposition, closure } = this.parts;
    return (
      from > start || decomposition.keepsHistory ? this.histories : closure?.atRest
    ) as Histories;
  }

  private beginTrial(origin: Origin): BoxValues {
    const { u, terms } = this.state;
    const trial = (this.trial ??= { u: u.slice(), terms: terms.slice() });
    trial.u.set(u);
    trial.terms.set(terms);
    if (origin === 'rest') this.parts.stepper.bringToRest(trial);
    return trial;
  }

  private portsIn(waveforms: Waveforms, row: number): ComplexArray {
    const first = waveformIndex(this.parts.decomposition.outline.ports, row, this.ports.first);
    return waveforms.subarray(first, first + 2 * this.ports.count);
  }

  private arrived({ incoming, start }: Passage, step: number): ComplexArray {
    return incoming ? this.portsIn(incoming, step - start) : this.zeros;
  }

  private *condense(values: BoxValues, step: number, origin: Origin): Sliced {
    const { stepper, system, kept } = this.parts;
    if (values === this.state && step === this.condensedStep) return;
    yield* stepper.condense(values, step, origin === 'rest');
    for (let at = 0; at < this.condensed.length; at++)
      this.condensed[at] = system.values[2 * kept[at >> 1] + (at % 2)];
    this.condensedStep = values === this.state ? step : NaN;
  }

  private *solve(values: BoxValues, step: number, arrived: ComplexArray, origin: Origin): Sliced {
    const { system, kept, closure, matrices } = this.parts;
    yield* this.condense(values, step, origin);
    const onSides = closure?.solve(this.condensed, arrived) ?? arrived;
    for (let at = 0; at < this.condensed.length; at++)
      system.values[2 * kept[at >> 1] + (at % 2)] = onSides[at];
    system.substitute();
    // A guess may have values at a wall.
    for (const node of matrices.walls) system.values[2 * node] = system.values[2 * node + 1] = 0;
    this.condensedStep = NaN;
    yield;
  }

  /** Returns whether its terms settled. */
  private *step(
    values: BoxValues,
    step: number,
    passage: Passage,
    origin: Origin,
  ): Sliced<boolean> {
    const { stepper, closure } = this.parts;
    const isFrozen = origin === 'rest';
    let isSettled = false;
    for (let count = 0, previous = Infinity; !isSettled && count < MOST_CORRECTIONS; count++) {
      yield* this.solve(values, step, this.arrived(passage, step), origin);
      const change = stepper.moves
        ? stepper.update(values, step, isFrozen ? 0 : this.wholeAmplitude, isFrozen)
        : 0;
      isSettled = hasSettled(change, previous);
      previous = change;
    }
    this.send(passage, step);
    closure?.record();
    stepper.advance(values, step, isFrozen);
    return isSettled;
  }

  private send({ outgoing, start }: Passage, step: number): void {
    const { sender, stepper, closure } = this.parts;
    if (this.closureSuffices) closure?.report(sender.values, sender.fluxes);
    else sender.read(stepper.solved);
    sender.write(this.portsIn(outgoing, step - start));
  }

  private measure(level: number, sums: Float64Array): void {
    const { fields, view, bench } = this.parts;
    const { u } = this.state;
    addObservables(
      sums,
      view.measure(u, fields.energyPotential(u, level, bench.product.borrow(u.length))),
    );
  }
}
