// One end of a piece of the line. With ∂n v + S v = g, the weak form gains one term in the end row:
//
//     (A − a · present) v = c M uⁿ⁻¹ − a (g − past)
//
// The neighbour, with its own normal n′ and operator S′, is sent ∂n′ v + S′ v at its end node. If the
// two share that node, ∂n′ v = S v − g, and no derivative is formed (Besse and Xing, Numer.
// Algorithms 74, 2017). Otherwise it comes from the scheme's own equation there, so that a fixed
// point is still the single-domain solution.

import { discreteSlope, type LineEquation, type NodeValues } from '../../equations/line.js';
import type { StepRange } from '../../equations/time-grid.js';
import { add, type Complex, Register, subtract, ZERO } from '../../numerics/complex.js';
import type { Terms } from '../../transmission/boundary-operator.js';
import type { Origin } from '../local-solver.js';
import { type PortLayout, waveformIndex, type Waveforms } from '../ports.js';
import { applyTerms, type Condition } from './condition.js';

/** An entry on the diagonal that swamps its row, and so holds v at load/entry to rounding. */
const PENALTY = 2 ** 400;

/** A node of the piece whose values in each step the stepper reports. */
export class Watch {
  readonly u = new Register();
  readonly v = new Register();
  readonly nonlinear = new Register();
  readonly advection = new Register();

  constructor(readonly node: number) {}
}

/** How an inner end is joined to its neighbour. */
export interface Link {
  readonly ports: PortLayout;
  readonly port: number;
  readonly partner: number;
  /** S′ at the neighbour's end node. It may be the end's own condition. */
  readonly reply: Condition;
  /** That node and the next along n′, if ∂n′ v has to come from the equation. */
  readonly probe?: readonly [Watch, Watch];
}

/** u at an end, ∂n u without any carrier, and the nonlinear term. */
export type Trace = Readonly<Record<'value' | 'slope' | 'nonlinear', Complex>>;

export class End {
  /** The end node first. */
  readonly watches: readonly Watch[];
  readonly isOuter: boolean;
  /** An outer end at which v = 0. */
  readonly isWall: boolean;
  // Of the step under way: g, and what the end row gains on its diagonal and on its right side.
  readonly given = new Register();
  readonly diagonal = new Register();
  readonly load = new Register();
  private terms: Terms = { present: ZERO, past: ZERO };
  /** The neighbour's condition, unless the end's own serves for it. */
  private readonly mirror?: Condition;
  private isMuted = false;

  /** The equation is that of the cell between the nodes of the probe. */
  constructor(
    private readonly equation: LineEquation,
    readonly node: number,
    readonly own: Condition,
    private readonly link?: Link,
  ) {
    this.watches = [new Watch(node), ...(link?.probe ?? [])];
    this.isOuter = !link;
    this.isWall = own.pinsValue && !link;
    this.mirror = link?.reply === own ? undefined : link?.reply;
    own.site.nonlinear = this.watches[0].nonlinear;
    if (link) link.reply.site.nonlinear = (link.probe?.[0] ?? this.watches[0]).nonlinear;
  }

  /** An end that reads the wave is frozen with it, so from rest it keeps its matrix and has no load. */
  rewind(origin: Origin): void {
    this.isMuted = this.own.readsWave && origin === 'rest';
    this.own.rewind(this.isMuted ? 'committed' : origin);
    this.mirror?.rewind(origin);
  }

  keep(): void {
    this.own.keep('committed');
    this.mirror?.keep('committed');
  }

  save(): unknown[] {
    return this.mirror ? [this.own.memory, this.mirror.memory] : [this.own.memory];
  }

  restore([own, mirror]: readonly unknown[]): void {
    this.own.inherit(own);
    this.mirror?.inherit(mirror);
  }

  /** Begins a step, which is number `index` in the waveforms. */
  receive(incoming: Waveforms | undefined, index: number, step: number): void {
    const { link } = this;
    this.own.site.step = step;
    if (!link) return;
    link.reply.site.step = step;
    const at = waveformIndex(link.ports, index, link.port);
    this.given.set(incoming ? incoming[at] : 0, incoming ? incoming[at + 1] : 0);
  }

  /** Sets `diagonal` and `load`, for the nonlinear term that the watches hold. */
  close(): void {
    const { own, given } = this;
    if (own.pinsValue) {
      this.diagonal.set(PENALTY, 0);
      this.load.set(PENALTY * given.re, PENALTY * given.im);
      return;
    }
    const { kinetic } = this.equation;
    const { present, past } = (this.terms = own.terms());
    this.diagonal.set(-kinetic * present.re, -kinetic * present.im);
    if (this.isMuted) this.load.set(0, 0);
    else this.load.set(kinetic * (past.re - given.re), kinetic * (past.im - given.im));
  }

  /** From the solved values that the watches hold. */
  send(outgoing: Waveforms, index: number): void {
    const { link } = this;
    if (!link) return;
    const at = waveformIndex(link.ports, index, link.partner);
    if (this.mirror) {
      const { re, im } = this.reply(this.mirror, link.probe);
      outgoing[at] = re;
      outgoing[at + 1] = im;
      return;
    }
    const { present, past } = this.terms;
    const { v } = this.watches[0];
    outgoing[at] = 2 * (present.re * v.re - present.im * v.im + past.re) - this.given.re;
    outgoing[at + 1] = 2 * (present.re * v.im + present.im * v.re + past.im) - this.given.im;
  }

  /** Ends a step that has been sent. */
  record(): void {
    const own = this.watches[0];
    this.own.record(own.v);
    this.mirror?.record((this.link?.probe?.[0] ?? own).v);
  }

  /** Sets the g that an inner end would receive, if the wave stayed as it is. */
  hold(
    { value, slope, nonlinear }: Trace,
    g: Waveforms,
    { start, from, to }: StepRange & { readonly start: number },
  ): void {
    const { own } = this;
    const { ports, port } = this.link as Link;
    const { site } = own;
    const watched = site.nonlinear;
    own.rewind('committed');
    site.nonlinear = nonlinear;
    for (site.step = from; site.step < to; site.step++) {
      const flux = site.withDrift(slope, value);
      const { re, im } = own.pinsValue ? value : add(flux, applyTerms(own.terms(), value));
      g.set([re, im], waveformIndex(ports, site.step - start, port));
      own.record(value);
    }
    site.nonlinear = watched;
  }

  private reply(mirror: Condition, probe: Link['probe']): Complex {
    const { v } = probe?.[0] ?? this.watches[0];
    if (mirror.pinsValue) return v;
    const slope = probe
      ? this.slopeAt(probe, mirror)
      : subtract(applyTerms(this.terms, v), this.given);
    return add(slope, applyTerms(mirror.terms(), v));
  }

  private slopeAt([node, beyond]: readonly Watch[], { site }: Condition): Complex {
    const values = ({ u, v, nonlinear, advection }: Watch, offset: number): NodeValues => ({
      u,
      v,
      advection,
      potential: add(site.meanPotential(offset), nonlinear),
    });
    return discreteSlope(this.equation, values(node, 0), values(beyond, site.normal), site);
  }
}
