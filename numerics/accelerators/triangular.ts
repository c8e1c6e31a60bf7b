import { type Complex, multiply, reciprocal, subtract } from '../complex.js';

/** Solves U y = target, where U is small, upper triangular, and given column by column. */
export function solveUpper(
  columns: readonly (readonly Complex[])[],
  target: readonly Complex[],
): Complex[] {
  const solution = target.slice(0, columns.length);
  for (let column = columns.length - 1; column >= 0; column--) {
    solution[column] = multiply(solution[column], reciprocal(columns[column][column]));
    for (let row = 0; row < column; row++) {
      solution[row] = subtract(solution[row], multiply(columns[column][row], solution[column]));
    }
  }
  return solution;
}
