// One layer of `transmission/absorbing-potential.ts`. It acts once after each step, and so takes no part
// in a splitting's backward steps. Its strength follows the wavenumber of what is leaving:
//
//     K = Σ |û_l|⁴ μ_l / Σ |û_l|⁴,     μ_l = 2π l/D,     0 ≤ l < m/2
//
// where û is the transform of its m values, read outwards.

import {
  type ComplexArray,
  complexArray,
  largestPart,
  setComplex,
} from '../../numerics/complex.js';
import { createFft, type Fft } from '../../numerics/fft.js';
import { rotateAll } from '../../numerics/pointwise.js';
import { profileAt, strengthFor } from '../../transmission/absorbing-potential.js';
import type { PlacedLayer } from './layout.js';

export class Absorber {
  /** These two are views of u. The first leaves out the layer's right end, as a ring does. */
  private readonly watched: ComplexArray;
  private readonly damped: ComplexArray;
  private readonly profile: ComplexArray;
  private readonly fft: Fft;
  private readonly samples: ComplexArray;
  private readonly spectrum: ComplexArray;

  /** `u` has all nodes of the layout. */
  constructor(
    private readonly layer: PlacedLayer,
    u: ComplexArray,
    private readonly kinetic: number,
  ) {
    const { cells, normal, variant } = layer;
    const length = 2 * (cells + 1);
    this.damped = normal < 0 ? u.subarray(0, length) : u.subarray(-length);
    this.watched = this.damped.subarray(0, 2 * cells);
    this.profile = complexArray(cells + 1);
    for (let depth = 0; depth <= cells; depth++) {
      const { re, im } = profileAt(depth / cells, variant);
      setComplex(this.profile, normal < 0 ? cells - depth : depth, re, im);
    }
    this.fft = createFft(cells);
    this.samples = complexArray(cells);
    this.spectrum = complexArray(cells);
  }

  absorb(duration: number): void {
    const { strength, width } = this.layer;
    const chosen = strength ?? strengthFor(this.wavenumber(), width, this.kinetic);
    rotateAll(this.damped, this.profile, chosen * duration);
  }

  /** 0 if nothing is leaving. */
  private wavenumber(): number {
    const { samples, spectrum } = this;
    const { cells, normal, width } = this.layer;
    samples.set(this.watched);
    this.fft(samples, spectrum);
    // Fourth powers would underflow or overflow at amplitudes that the rest of a run can take.
    const unit = 1 / largestPart(spectrum);
    let moment = 0;
    let total = 0;
    for (let mode = 0; 2 * mode < cells; mode++) {
      const at = 2 * ((cells + normal * mode) % cells);
      const re = unit * spectrum[at];
      const im = unit * spectrum[at + 1];
      const power = re * re + im * im;
      moment += mode * power * power;
      total += power * power;
    }
    const meanMode = moment / total;
    return Number.isFinite(meanMode) ? (2 * Math.PI * meanMode) / width : 0;
  }
}
