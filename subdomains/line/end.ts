// One end of a piece of the line. With ∂n v + S v = g, the weak form gains one term in the end row:
//
//     (A − a · present) v = c M uⁿ⁻¹ − a (g − past)
//
// and the neighbour, whose normal is the opposite one, is sent −∂n v + S v = −g + 2 S v.
// No derivative is ever formed (Besse and Xing, Numer. Algorithms 74, 2017).

import { addComplex, type ComplexArray, setComplex } from '../../numerics/complex.js';
import { pinEnd, type Tridiagonal } from '../../numerics/tridiagonal.js';
import type { BoundaryOperator } from '../../transmission/boundary-operator.js';
import type { Origin } from '../local-solver.js';
import { OUTSIDE, partnerOf, type PortLayout, waveformIndex, type Waveforms } from '../ports.js';

/** Puts an operator's present part into the matrix, or pins the node in the matrix and in u. */
export function closeEnd(
  system: Tridiagonal,
  u: ComplexArray,
  node: number,
  { pinsValue, present }: BoundaryOperator,
  kinetic: number,
): void {
  if (pinsValue) {
    pinEnd(system, node);
    setComplex(u, node, 0, 0);
  } else {
    addComplex(system.rowSums, node, -kinetic * present.re, -kinetic * present.im);
  }
}

export class End {
  private readonly partner: number;
  private readonly memories: Record<Origin, Float64Array>;
  // Of the step under way: g, and the past term.
  private incomingRe = 0;
  private incomingIm = 0;
  private pastRe = 0;
  private pastIm = 0;

  constructor(
    private readonly operator: BoundaryOperator,
    private readonly ports: PortLayout,
    private readonly port: number,
    private readonly kinetic: number,
  ) {
    this.partner = partnerOf(ports, port);
    this.memories = { rest: operator.save(), committed: operator.save() };
  }

  rewind(origin: Origin): void {
    this.operator.restore(this.memories[origin]);
  }

  keep(): void {
    this.memories.committed = this.operator.save();
  }

  /** Begins a step: writes what the right side gains in the end row. */
  receive(incoming: Waveforms | undefined, step: number, loads: ComplexArray, slot: number): void {
    const at = waveformIndex(this.ports, step, this.port);
    const source = this.partner === OUTSIDE ? undefined : incoming;
    const past = this.operator.past();
    this.incomingRe = source ? source[at] : 0;
    this.incomingIm = source ? source[at + 1] : 0;
    this.pastRe = past.re;
    this.pastIm = past.im;
    loads[2 * slot] = this.kinetic * (past.re - this.incomingRe);
    loads[2 * slot + 1] = this.kinetic * (past.im - this.incomingIm);
  }

  /** Ends the step with its solved trace. */
  send(outgoing: Waveforms, step: number, traces: ComplexArray, slot: number): void {
    const re = traces[2 * slot];
    const im = traces[2 * slot + 1];
    const { present } = this.operator;
    if (this.partner !== OUTSIDE) {
      const at = waveformIndex(this.ports, step, this.partner);
      outgoing[at] = 2 * (present.re * re - present.im * im + this.pastRe) - this.incomingRe;
      outgoing[at + 1] = 2 * (present.re * im + present.im * re + this.pastIm) - this.incomingIm;
    }
    this.operator.record(re, im);
  }
}
