// Fourier multipliers on a periodic box. The mode p of an axis of length L has the wavenumber 2πp/L. The
// highest mode of an even count has no sign, and is given the wavenumber 0.

import { type ComplexArray, complexArray } from './complex.js';
import { createFft, type Fft, filter } from './fft.js';
import { conjugateAll, weigh } from './pointwise.js';
import { changeLines } from './tensor-lines.js';
import { setScaled } from './vectors.js';

interface Axis {
  readonly fft: Fft;
  readonly wavenumbers: Float64Array;
  /** iξ/N. */
  readonly slopes: ComplexArray;
  readonly work: ComplexArray;
}

function axisOf(nodes: number, cellWidth: number): Axis {
  const wavenumbers = Float64Array.from({ length: nodes }, (_, mode) => {
    const signed = 2 * mode === nodes ? 0 : mode - nodes * Number(2 * mode > nodes);
    return (2 * Math.PI * signed) / (nodes * cellWidth);
  });
  const slopes = complexArray(nodes).map((_, at) => ((at % 2) * wavenumbers[at >> 1]) / nodes);
  return { fft: createFft(nodes), wavenumbers, slopes, work: complexArray(nodes) };
}

export class FourierBox {
  private readonly axes: readonly Axis[];

  constructor(
    private readonly shape: readonly number[],
    cellWidths: readonly number[],
  ) {
    this.axes = shape.map((nodes, axis) => axisOf(nodes, cellWidths[axis]));
  }

  /** A function of the wave vector, at each mode. On a line ξ_y is 0. */
  symbol(of: (inX: number, inY: number) => number): Float64Array {
    const inX = this.axes[0].wavenumbers;
    const inY = this.axes.at(1)?.wavenumbers ?? Float64Array.of(0);
    return Float64Array.from({ length: inX.length * inY.length }, (_, mode) =>
      of(inX[Math.floor(mode / inY.length)], inY[mode % inY.length]),
    );
  }

  /** These all work in place. */
  forward(values: ComplexArray): ComplexArray {
    this.axes.forEach(({ fft, work }, axis) =>
      changeLines(values, this.shape, axis, (line) => {
        fft(line, work);
        line.set(work);
      }),
    );
    return values;
  }

  backward(spectrum: ComplexArray): ComplexArray {
    conjugateAll(spectrum);
    conjugateAll(this.forward(spectrum));
    return setScaled(spectrum, 2 / spectrum.length, spectrum);
  }

  multiply(values: ComplexArray, symbol: Float64Array): ComplexArray {
    return this.backward(weigh(this.forward(values), symbol));
  }

  differentiate(values: ComplexArray, axis: number): ComplexArray {
    const { fft, slopes, work } = this.axes[axis];
    changeLines(values, this.shape, axis, (line) => filter(fft, line, slopes, work));
    return values;
  }
}
