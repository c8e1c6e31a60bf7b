// Problems on a rectangle, and their solution by dense algebra that shares no code with the product.

import { change } from './problems.js';
import { over, polar, times } from './waves.js';

const V = (x, y) => 3 * x * x - 2 * x * y + 4 * Math.sin(3 * y);

/** Small, with no symmetry, and with a wave at every side, cut and cross point. */
export const livelyPlane = {
  equation: { kinetic: 0.7, potential: '3x^2 - 2x*y + 4sin(3y)' },
  domain: {
    x: { from: -1, to: 2, cells: 12 },
    y: { from: 0, to: 2, cells: 13 },
    boundary: {
      left: 'dirichlet',
      right: 'neumann',
      bottom: { kind: 'robin', p: 2 },
      top: 'dirichlet',
    },
  },
  initial: '(1 + 0.3x + y) * exp(-x^2/4 + 2i*x - i*y)',
  time: { end: 0.06, step: 0.01 },
};

const initial = (x, y) => polar((1 + 0.3 * x + y) * Math.exp((-x * x) / 4), 2 * x - y);
const cubic = (rho) => -2 * rho;
const kind = (changes, terms) => ({
  problem: change(livelyPlane, changes),
  potential: (x, y) => [V(x, y), 0],
  ...terms,
});

export const planeKinds = {
  'V(x, y)': kind({}),
  'fd2, periodic in y, with a complex V': kind(
    {
      'scheme.space': 'fd2',
      'domain.boundary': { bottom: 'periodic', top: 'periodic', left: 'neumann' },
      'equation.potential': '3x^2 - 2x*y + 4sin(3y) - 2i*cos(x)',
    },
    { potential: (x, y) => [V(x, y), -2 * Math.cos(x)] },
  ),
  'V(t, x, y) on a torus': kind(
    { 'domain.boundary': 'periodic', 'equation.potential': '3x^2 - 2x*y + 4sin(3y) + 30sin(9t)*x' },
    { potential: (x, y, t) => [V(x, y) + 30 * Math.sin(9 * t) * x, 0] },
  ),
  midpoint: kind({ 'equation.nonlinearity': '-2rho', 'time.end': 0.03 }, { nonlinearity: cubic }),
  relaxation: kind(
    { 'equation.nonlinearity': '-2rho', 'scheme.time': 'relaxation' },
    { nonlinearity: cubic },
  ),
  strang: kind(
    { 'equation.nonlinearity': '-2rho', 'scheme.time': 'strang' },
    { nonlinearity: cubic },
  ),
};

const plus = (z, w, factor = 1) => [z[0] + factor * w[0], z[1] + factor * w[1]];
const density = ([re, im]) => re * re + im * im;

/** The nodes of an axis, its mass and stiffness matrices, and its walls. */
function denseAxis({ from, to, cells }, sides, coupling) {
  const kinds = sides.map((side = 'dirichlet') => side.kind ?? side);
  const count = kinds[0] === 'periodic' ? cells : cells + 1;
  const width = (to - from) / cells;
  const matrix = () =>
    Array.from({ length: count }, () => Array.from({ length: count }, () => [0, 0]));
  const [mass, stiffness] = [matrix(), matrix()];
  for (let cell = 0; cell < cells; cell++) {
    for (const row of [cell, (cell + 1) % count]) {
      for (const column of [cell, (cell + 1) % count]) {
        mass[row][column][0] += width * (row === column ? 0.5 - coupling : coupling);
        stiffness[row][column][0] += (row === column ? 1 : -1) / width;
      }
    }
  }
  [0, cells].forEach(
    (node, side) => kinds[side] === 'robin' && (stiffness[node][node][1] -= sides[side].p),
  );
  return {
    mass,
    stiffness,
    nodes: Array.from({ length: count }, (_, node) => from + node * width),
    walls: [0, cells].filter((_, side) => kinds[side] === 'dirichlet'),
  };
}

/** By Gaussian elimination with row pivots. Each row ends with its right side. */
function eliminate(rows) {
  const size = rows.length;
  for (let pivot = 0; pivot < size; pivot++) {
    let best = pivot;
    for (let row = pivot; row < size; row++)
      if (density(rows[row][pivot]) > density(rows[best][pivot])) best = row;
    [rows[pivot], rows[best]] = [rows[best], rows[pivot]];
    for (let row = pivot + 1; row < size; row++) {
      if (density(rows[row][pivot]) === 0) continue;
      const factor = over(rows[row][pivot], rows[pivot][pivot]);
      for (let column = pivot; column <= size; column++) {
        if (density(rows[pivot][column]) > 0)
          rows[row][column] = plus(rows[row][column], times(factor, rows[pivot][column]), -1);
      }
    }
  }
  const solution = [];
  for (let row = size - 1; row >= 0; row--) {
    let sum = rows[row][size];
    for (let column = row + 1; column < size; column++)
      sum = plus(sum, times(rows[row][column], solution[column]), -1);
    solution[row] = over(sum, rows[row][row]);
  }
  return solution;
}

/** The last state of one of `planeKinds`, interleaved. */
export function densePlane({
  problem: { equation, domain, time, scheme = {} },
  potential,
  nonlinearity,
}) {
  const sides =
    typeof domain.boundary === 'string'
      ? new Proxy({}, { get: () => domain.boundary })
      : domain.boundary;
  const coupling = scheme.space === 'fd2' ? 0 : 1 / 6;
  const x = denseAxis(domain.x, [sides.left, sides.right], coupling);
  const y = denseAxis(domain.y, [sides.bottom, sides.top], coupling);
  const nodes = x.nodes.flatMap((atX, i) =>
    y.nodes.map((atY, j) => ({
      i,
      j,
      atX,
      atY,
      isWall: x.walls.includes(i) || y.walls.includes(j),
    })),
  );
  const rate = [0, 2 / time.step];
  const solveStep = (u, w) =>
    eliminate(
      nodes.map(({ i, j, isWall }, row) => {
        if (isWall) return [...nodes.map((_, column) => [Number(column === row), 0]), [0, 0]];
        let right = [0, 0];
        const entries = nodes.map(({ i: k, j: l }, column) => {
          if (density(x.stiffness[i][k]) * density(y.stiffness[j][l]) === 0) return [0, 0];
          const mass = times(x.mass[i][k], y.mass[j][l]);
          const stiffness = plus(
            times(x.stiffness[i][k], y.mass[j][l]),
            times(x.mass[i][k], y.stiffness[j][l]),
          );
          right = plus(right, times(times(rate, mass), u[column]));
          return plus(
            times(plus(rate, plus(w[row], w[column]), -0.5), mass),
            stiffness,
            -equation.kinetic,
          );
        });
        return [...entries, right];
      }),
    );
  const termOf = (u) => u.map((value) => nonlinearity?.(density(value)) ?? 0);
  const splits = scheme.time === 'strang';
  const halfTurn = (u) =>
    splits ? termOf(u).map((f, node) => times(u[node], polar(1, (-f * time.step) / 2))) : u;
  let u = nodes.map(({ atX, atY, isWall }) => (isWall ? [0, 0] : initial(atX, atY)));
  let term = termOf(u);
  for (let step = 0; step < Math.round(time.end / time.step); step++) {
    const mean = nodes.map(({ atX, atY }) =>
      plus(potential(atX, atY, step * time.step), potential(atX, atY, (step + 1) * time.step)).map(
        (part) => part / 2,
      ),
    );
    const source = halfTurn(u);
    const solved = () =>
      solveStep(
        source,
        mean.map(([re, im], node) => [re + (splits ? 0 : term[node]), im]),
      );
    let v = solved();
    for (let change = 1; nonlinearity && !scheme.time && change > 1e-12; v = solved()) {
      change = Math.max(...termOf(v).map((f, node) => Math.abs(f - term[node])));
      term = termOf(v);
    }
    u = halfTurn(v.map((value, node) => plus(plus(value, value), source[node], -1)));
    term = termOf(u).map((f, node) => 2 * f - term[node]);
  }
  return Float64Array.from(u.flat());
}

/** Small, with a wave at the centre, at the rim and at every cut. */
export const livelyDisc = {
  equation: { kinetic: 0.7, potential: '3x^2 - 2x*y + 4sin(3r)' },
  domain: { r: { from: 0, to: 2, cells: 13 }, theta: { cells: 12 }, boundary: 'neumann' },
  initial: livelyPlane.initial,
  time: livelyPlane.time,
};
