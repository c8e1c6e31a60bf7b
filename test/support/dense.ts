// The scheme once more, from the textbook cell matrices, with dense algebra by mathjs.
// It shares no code with the product.

import { add, complex, conj, evaluate, inv, multiply, subtract, sum } from 'mathjs';

export function toComplexList(values) {
  return Array.from({ length: values.length / 2 }, (_, at) =>
    complex(values[2 * at], values[2 * at + 1]),
  );
}

export function zeros(size) {
  return Array.from({ length: size }, () => Array.from({ length: size }, () => complex(0, 0)));
}

function cellMatrices(space, h, [v0, v1]) {
  const stiffness = multiply(1 / h, [
    [1, -1],
    [-1, 1],
  ]);
  if (space === 'fd2') {
    return {
      stiffness,
      mass: [
        [h / 2, 0],
        [0, h / 2],
      ],
      potential: multiply(h / 2, [
        [v0, 0],
        [0, v1],
      ]),
    };
  }
  const both = add(v0, v1);
  return {
    stiffness,
    mass: multiply(h / 6, [
      [2, 1],
      [1, 2],
    ]),
    potential: multiply(h / 12, [
      [add(multiply(3, v0), v1), both],
      [both, add(v0, multiply(3, v1))],
    ]),
  };
}

/** Crank–Nicolson as (M + iΔtH/2) uⁿ = (M − iΔtH/2) uⁿ⁻¹. */
export function denseSolution({ equation, domain, initial, time, scheme }) {
  const { from, to, cells } = domain.x;
  const { boundary } = domain;
  const ends =
    boundary === 'periodic' ? [] : [boundary.left ?? boundary, boundary.right ?? boundary];
  const size = ends.length ? cells + 1 : cells;
  const h = (to - from) / cells;
  const at = (formula, node) => complex(evaluate(formula, { x: from + (node % size) * h }));
  const mass = zeros(size);
  const hamiltonian = zeros(size);
  for (let cell = 0; cell < cells; cell++) {
    const local = cellMatrices(scheme?.space, h, [
      at(equation.potential, cell),
      at(equation.potential, cell + 1),
    ]);
    const energy = add(multiply(equation.kinetic, local.stiffness), local.potential);
    for (const [i, j] of [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
    ]) {
      const [row, column] = [(cell + i) % size, (cell + j) % size];
      mass[row][column] = add(mass[row][column], local.mass[i][j]);
      hamiltonian[row][column] = add(hamiltonian[row][column], energy[i][j]);
    }
  }
  ends.forEach((end, side) => {
    const node = side * cells;
    if (end.p)
      hamiltonian[node][node] = add(hamiltonian[node][node], complex(0, -equation.kinetic * end.p));
  });

  const isFree = (node) => !ends.some((end, side) => end === 'dirichlet' && node === side * cells);
  const free = [...Array(size).keys()].filter(isFree);
  const [M, H] = [mass, hamiltonian].map((matrix) =>
    free.map((row) => free.map((column) => matrix[row][column])),
  );
  const half = multiply(complex(0, time.step / 2), H);
  const propagator = multiply(inv(add(M, half)), subtract(M, half));
  let u = free.map((node) => at(initial, node));
  for (let step = 0; step < Math.round(time.end / time.step); step++) u = multiply(propagator, u);

  const form = (matrix) =>
    sum(multiply(matrix, u).map((value, row) => multiply(conj(u[row]), value))).re;
  const state = [...Array(size).keys()].map((node) => u[free.indexOf(node)] ?? complex(0, 0));
  return { state, mass: form(M), energy: form(H) };
}
