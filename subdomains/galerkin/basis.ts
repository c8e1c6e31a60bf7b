// The functions of one coordinate on one interval, whose products span a box (Lorin, N-body paper):
//
//   Gaussians   exp(−δ (x − α)²), with centres α evenly spaced from end to end
//   orbitals    the lowest eigenfunctions of −a ∂² + v, between walls a margin beyond the ends,
//               and if augmented a Gaussian at each end
//
// They are made orthonormal on the interval, and then combined into eigenfunctions of x, in which a
// laser is diagonal.

import { type ManyBodyEquation, oneBodyPotential } from '../../equations/many-body.js';
import { entryOf, type Matrix, matrixOf, product, sumOf, weighted } from '../../numerics/dense.js';
import { eigenpairs, singularPairs } from '../../numerics/jacobi.js';
import { integrals, type Rule, ruleOn, ruleTimes, type Span } from './rule.js';

export type BasisChoice =
  | { readonly kind: 'gaussians'; readonly count: number; readonly exponent?: number }
  | {
      readonly kind: 'orbitals';
      readonly count: number;
      readonly margin: number;
      readonly augmented?: number;
    };

/** A row for each function, and a column for each point. */
export interface Samples {
  readonly values: Matrix;
  readonly slopes: Matrix;
}

export type Functions = (points: Float64Array) => Samples;

/** δ times the squared spacing. Such wide Gaussians approximate far better than narrow ones. */
const WIDE = 0.1;

/** Combinations with less than this share of the largest singular value are dropped. */
const DEPENDENT = 1e-6;

/** An orbital is a sum of sines: so many for each orbital, and no fewer than the second. */
const SINES_PER_ORBITAL = 4;
const FEWEST_SINES = 48;

function family(
  count: number,
  value: (index: number, x: number) => number,
  slope: (index: number, x: number) => number,
): Functions {
  return (points) => ({
    values: matrixOf(count, points.length, (index, at) => value(index, points[at])),
    slopes: matrixOf(count, points.length, (index, at) => slope(index, points[at])),
  });
}

function combined(coefficients: Matrix, functions: Functions): Functions {
  return (points) => {
    const { values, slopes } = functions(points);
    return { values: product(coefficients, values), slopes: product(coefficients, slopes) };
  };
}

function stacked(upper: Matrix, lower: Matrix): Matrix {
  const entries = Float64Array.from([...upper.entries, ...lower.entries]);
  return { rows: upper.rows + lower.rows, columns: upper.columns, entries };
}

function joined(first: Functions, second: Functions): Functions {
  return (points) => {
    const [upper, lower] = [first(points), second(points)];
    return {
      values: stacked(upper.values, lower.values),
      slopes: stacked(upper.slopes, lower.slopes),
    };
  };
}

function gaussians({ from, to }: Span, count: number, given?: number): Functions {
  const spacing = (to - from) / (count - 1);
  const exponent = given ?? WIDE / spacing ** 2;
  const offset = (index: number, x: number): number => x - from - index * spacing;
  const value = (index: number, x: number): number => Math.exp(-exponent * offset(index, x) ** 2);
  return family(count, value, (index, x) => -2 * exponent * offset(index, x) * value(index, x));
}

function sines({ from, to }: Span, count: number): Functions {
  const height = Math.sqrt(2 / (to - from));
  const wavenumber = (index: number): number => (Math.PI * (index + 1)) / (to - from);
  return family(
    count,
    (index, x) => height * Math.sin(wavenumber(index) * (x - from)),
    (index, x) => height * wavenumber(index) * Math.cos(wavenumber(index) * (x - from)),
  );
}

/** ∫ a f′g′ + v f g. */
export function oneBodyMatrix(equation: ManyBodyEquation, rule: Rule, samples: Samples): Matrix {
  const potential = ruleTimes(rule, oneBodyPotential(equation, rule.points));
  const stiffness = integrals(rule, samples.slopes);
  return sumOf(integrals(potential, samples.values), equation.kinetic, stiffness);
}

function orbitals(
  equation: ManyBodyEquation,
  walls: Span,
  count: number,
  panel: number,
): Functions {
  const size = Math.max(FEWEST_SINES, SINES_PER_ORBITAL * count);
  const waves = sines(walls, size);
  const rule = ruleOn([walls], Math.min(panel, (walls.to - walls.from) / size));
  const { vectors } = eigenpairs(oneBodyMatrix(equation, rule, waves(rule.points)));
  return combined({ ...vectors, rows: count }, waves);
}

export function functionsOf(
  choice: BasisChoice,
  equation: ManyBodyEquation,
  span: Span,
  panel: number,
): Functions {
  if (choice.kind === 'gaussians') return gaussians(span, choice.count, choice.exponent);
  const { count, margin, augmented } = choice;
  const walls = { from: span.from - margin, to: span.to + margin };
  const lowest = orbitals(equation, walls, count, panel);
  return augmented === undefined ? lowest : joined(lowest, gaussians(span, 2, augmented));
}

export function orthonormalised(functions: Functions, rule: Rule): Functions {
  const samples = functions(rule.points).values;
  const { values, vectors } = singularPairs(weighted(samples, rule.weights.map(Math.sqrt)));
  const first = values.findIndex((value) => value >= DEPENDENT * Math.max(...values));
  const scaled = matrixOf(
    values.length - first,
    values.length,
    (row, column) => entryOf(vectors, first + row, column) / values[first + row],
  );
  const position = integrals(ruleTimes(rule, rule.points), product(scaled, samples));
  return combined(product(eigenpairs(position).vectors, scaled), functions);
}
