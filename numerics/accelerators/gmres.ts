// Restarted GMRES for (I − L) x = d (Saad and Schultz, SIAM J. Sci. Stat. Comput. 7, 1986), with
// modified Gram–Schmidt and Givens rotations. One iteration is one product.

import {
  add,
  type Complex,
  type ComplexArray,
  conjugate,
  magnitude,
  multiply,
  reciprocal,
  scale,
  subtract,
} from '../complex.js';
import { addMultiple, dot, norm, setScaled } from '../vectors.js';
import type { Accelerator, FixedPointProblem } from './accelerator.js';
import { solveUpper } from './triangular.js';

interface Rotation {
  readonly cosine: Complex;
  readonly sine: number;
}

function rotate(column: Complex[], row: number, { cosine, sine }: Rotation): void {
  const [upper, lower] = [column[row], column[row + 1]];
  column[row] = add(multiply(conjugate(cosine), upper), scale(sine, lower));
  column[row + 1] = subtract(multiply(cosine, lower), scale(sine, upper));
}

/** The least-squares problem of the Arnoldi process, kept triangular. */
class Hessenberg {
  private readonly columns: Complex[][] = [];
  private readonly rotations: Rotation[] = [];
  private readonly target: Complex[];

  constructor(firstResidual: number) {
    this.target = [{ re: firstResidual, im: 0 }];
  }

  /** Returns the new least residual. A column that adds nothing is left out, and gives NaN. */
  append(projections: readonly Complex[], remainder: number): number {
    const row = this.columns.length;
    const column = [...projections, { re: remainder, im: 0 }];
    this.rotations.forEach((rotation, index) => rotate(column, index, rotation));
    const length = Math.hypot(magnitude(column[row]), remainder);
    if (!(length > 0)) return NaN;
    const cosine = multiply(column[row], reciprocal({ re: length, im: 0 }));
    const rotation = { cosine, sine: remainder / length };
    this.target.push({ re: 0, im: 0 });
    rotate(column, row, rotation);
    rotate(this.target, row, rotation);
    this.rotations.push(rotation);
    this.columns.push(column);
    return magnitude(this.target[row + 1]);
  }

  solve(): Complex[] {
    return solveUpper(this.columns, this.target);
  }
}

async function cycle(
  problem: FixedPointProblem,
  basis: ComplexArray[],
  memory: number,
  x: ComplexArray,
): Promise<void> {
  const { across } = problem;
  const firstResidual = norm(basis[0], across);
  const hessenberg = new Hessenberg(firstResidual);
  setScaled(basis[0], 1 / firstResidual, basis[0]);
  for (let count = 1; ; count++) {
    const next = (basis[count] ??= new Float64Array(problem.length));
    await problem.apply(basis[count - 1], next);
    const projections = basis.slice(0, count).map((direction) => {
      const projection = dot(direction, next, across);
      addMultiple(next, scale(-1, projection), direction);
      return projection;
    });
    const remainder = norm(next, across);
    const estimate = hessenberg.append(projections, remainder);
    if (count === memory || !(await problem.carryOn(estimate))) break;
    setScaled(next, 1 / remainder, next);
  }
  hessenberg.solve().forEach((weight, index) => addMultiple(x, weight, basis[index]));
}

export const gmres: Accelerator = {
  isKrylov: true,
  memory: 30,
  vectors: (memory) => memory,
  start(problem, memory) {
    const basis: ComplexArray[] = [];
    return (x, residual) => {
      basis[0] = residual;
      return cycle(problem, basis, memory, x);
    };
  },
};
