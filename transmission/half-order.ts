// The derivative and the integral of order ½ that go with the midpoint rule. With ζ for a delay of
// one step,
//
//     D½ = √(2/Δt) (1 − ζ) H,     I½ = √(Δt/2) (1 + ζ) H,     H = (1 − ζ²)^(−½)
//
// which gives the weights β and α of Besse and Xing (Numer. Algorithms 74, 2017). H joins only
// steps of one parity, so two histories of half the length serve both operators.

import {
  add,
  type Complex,
  type ComplexArray,
  complexArray,
  subtract,
  ZERO,
} from '../numerics/complex.js';
import { History, Weights } from '../numerics/history.js';

/** The series of (1 − z)^(−½). */
const WEIGHTS = new Weights((count) => {
  const weights = complexArray(count);
  weights[0] = 1;
  for (let lag = 1; lag < count; lag++) weights[2 * lag] = weights[2 * lag - 2] * (1 - 0.5 / lag);
  return weights;
});

export interface HalfOrderMemory {
  readonly histories: readonly ComplexArray[];
  readonly parity: number;
  readonly last: Complex;
}

/** Both sums have the weight 1 on the present value. */
export class HalfOrder {
  private readonly histories = [new History(WEIGHTS), new History(WEIGHTS)];
  private parity = 0;
  /** H v at the last step. */
  private last = ZERO;

  /** Σ_{k<n} β_{n−k} v_k. */
  derivativePast(): Complex {
    return subtract(this.histories[this.parity].past(), this.last);
  }

  /** Σ_{k<n} α_{n−k} v_k. */
  integralPast(): Complex {
    return add(this.histories[this.parity].past(), this.last);
  }

  record(value: Complex): void {
    const history = this.histories[this.parity];
    this.last = add(value, history.past());
    history.push(value);
    this.parity = 1 - this.parity;
  }

  save(): HalfOrderMemory {
    const { parity, last } = this;
    return { histories: this.histories.map((history) => history.save()), parity, last };
  }

  restore({ histories, parity, last }: HalfOrderMemory): void {
    this.histories.forEach((history, index) => history.restore(histories[index]));
    this.parity = parity;
    this.last = last;
  }
}
