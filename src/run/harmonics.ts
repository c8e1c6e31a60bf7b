// The harmonic spectrum. Of a signal s at the N + 1 time levels of a run of length T, it is
//
//     |∫ sin²(πt/T) s(t) e^{−iωt} dt|²     at ω = 2πk/T,  k = 0 … N/2
//
// by the trapezoidal rule. The window, which is Hann's, hides that s is cut off at the end of the run.

import ndarray, { type NdArray } from 'ndarray';
import { timeStep, type TimeGrid } from '../../equations/time-grid.js';
import { complexArray } from '../../numerics/complex.js';
import { createFft } from '../../numerics/fft.js';

/** The columns of `harmonic-spectrum.csv`. */
export interface Harmonics {
  /** ω, which is angular. */
  readonly frequency: NdArray<Float64Array>;
  /** The power of each at ω. */
  readonly dipole: NdArray<Float64Array>;
  readonly acceleration: NdArray<Float64Array>;
  /** ω over the frequency at which E(t) is strongest, if it has two cycles or more in the run. */
  readonly order?: NdArray<Float64Array>;
}

/** The window spreads a constant over the two frequencies below this one. */
const LOWEST_PEAK = 2;

function powerOf(signal: Float64Array, time: TimeGrid): Float64Array {
  const { steps } = time;
  const windowed = complexArray(steps);
  const transform = complexArray(steps);
  for (let level = 0; level < steps; level++)
    windowed[2 * level] = timeStep(time) * Math.sin((Math.PI * level) / steps) ** 2 * signal[level];
  createFft(steps)(windowed, transform);
  return Float64Array.from(
    { length: Math.floor(steps / 2) + 1 },
    (_, index) => transform[2 * index] ** 2 + transform[2 * index + 1] ** 2,
  );
}

/** Its index, with a fraction from the parabola through three logarithms, which is exact for a Gaussian. */
function peakOf(power: Float64Array): number | undefined {
  const peak = power.reduce((best, value, index) => (value > power[best] ? index : best), 0);
  if (peak < LOWEST_PEAK) return undefined;
  const [before, top, after] = power.slice(peak - 1, peak + 2).map(Math.log);
  return peak + ((before - after) / (2 * (before - 2 * top + after)) || 0);
}

export function harmonicsOf(
  { field, dipole, acceleration }: Record<'field' | 'dipole' | 'acceleration', Float64Array>,
  time: TimeGrid,
): Harmonics {
  const ofField = powerOf(field, time);
  const peak = peakOf(ofField);
  return {
    frequency: ndarray(ofField.map((_, index) => (2 * Math.PI * index) / time.end)),
    dipole: ndarray(powerOf(dipole, time)),
    acceleration: ndarray(powerOf(acceleration, time)),
    ...(peak === undefined ? {} : { order: ndarray(ofField.map((_, index) => index / peak)) }),
  };
}
