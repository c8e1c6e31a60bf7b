// The part  i u_t = f(|u|²) u  of a splitting. A real f leaves |u| as it is, so over a time τ
//
//     u ← u exp(−i f τ)
//
// with f taken at the middle of that time. An f that is not real is taken at the |u| of the middle too,
// which keeps the second order. The a K² of a carrier joins f, as in Bao, Tang and Xu: it is exact here.

import type { ComplexArray } from '../numerics/complex.js';
import type { Coefficients } from './coefficients.js';
import type { NodeRange } from './grid.js';

function turn(
  u: ComplexArray,
  f: ComplexArray,
  shift: number,
  duration: number,
  target: ComplexArray,
): void {
  for (let at = 0; at < u.length; at += 2) {
    const size = f[at + 1] === 0 ? 1 : Math.exp(f[at + 1] * duration);
    const angle = (f[at] + shift) * duration;
    const cosine = size * Math.cos(angle);
    const sine = size * Math.sin(angle);
    const re = u[at] * cosine + u[at + 1] * sine;
    target[at + 1] = u[at + 1] * cosine - u[at] * sine;
    target[at] = re;
  }
}

function isReal(values: ComplexArray): boolean {
  for (let at = 1; at < values.length; at += 2) if (values[at] !== 0) return false;
  return true;
}

/** Sets `target`, which is not u, to u after this time under f + shift. `termOf` gives f for a state. */
export function flowUnder(
  termOf: (values: ComplexArray) => ComplexArray,
  {
    u,
    duration,
    shift = 0,
  }: { readonly u: ComplexArray; readonly duration: number; readonly shift?: number },
  target: ComplexArray,
): void {
  const f = termOf(u);
  if (isReal(f)) return turn(u, f, shift, duration, target);
  turn(u, f, shift, duration / 2, target);
  turn(u, termOf(target), shift, duration, target);
}

/** The same on a line, for a `part` of a step that begins at the time level `from`. */
export function phaseFlow(
  coefficients: Coefficients,
  nodes: NodeRange,
  { u, from, part }: { readonly u: ComplexArray; readonly from: number; readonly part: number },
  target: ComplexArray,
): void {
  if (part === 0) return target.set(u);
  const duration = part * coefficients.equation.timeStep;
  const carrier = coefficients.carrier?.overStep(Math.floor(from)) ?? 0;
  const shift = coefficients.equation.kinetic * carrier ** 2;
  const termOf = (values: ComplexArray): ComplexArray =>
    coefficients.nonlinearTerm(nodes, values, from + part / 2) as ComplexArray;
  flowUnder(termOf, { u, duration, shift }, target);
}
