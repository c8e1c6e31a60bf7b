// The part  i u_t = f(|u|²) u  of a splitting. A real f leaves |u| as it is, so over a time τ
//
//     u ← u exp(−i f τ)
//
// with f taken at the middle of that time. An f that is not real is taken at the |u| of the middle too,
// which keeps the second order.

import type { ComplexArray } from '../numerics/complex.js';
import type { Coefficients } from './coefficients.js';
import type { NodeRange } from './grid.js';

function turn(u: ComplexArray, f: ComplexArray, duration: number, target: ComplexArray): void {
  for (let at = 0; at < u.length; at += 2) {
    const size = f[at + 1] === 0 ? 1 : Math.exp(f[at + 1] * duration);
    const cosine = size * Math.cos(f[at] * duration);
    const sine = size * Math.sin(f[at] * duration);
    const re = u[at] * cosine + u[at + 1] * sine;
    target[at + 1] = u[at + 1] * cosine - u[at] * sine;
    target[at] = re;
  }
}

/** Sets `target`, which is not u, to u after a `part` of a step that begins at the time level `from`. */
export function phaseFlow(
  coefficients: Coefficients,
  nodes: NodeRange,
  { u, from, part }: { readonly u: ComplexArray; readonly from: number; readonly part: number },
  target: ComplexArray,
): void {
  if (part === 0) return target.set(u);
  const duration = part * coefficients.equation.timeStep;
  const termOf = (values: ComplexArray): ComplexArray =>
    coefficients.nonlinearTerm(nodes, values, from + part / 2) as ComplexArray;
  const f = termOf(u);
  if (!f.some((value, at) => at % 2 === 1 && value !== 0)) return turn(u, f, duration, target);
  turn(u, f, duration / 2, target);
  turn(u, termOf(target), duration, target);
}
