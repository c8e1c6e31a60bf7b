import { expect, test } from 'vitest';
import { applyOverride } from '../../../src/problem/overrides.js';

const problem = {
  initial: ['x', 1],
  equation: {
    coupling: [
      [1, 2],
      [3, 4],
    ],
  },
};

test.each([
  ['initial[1]=sin(x)', { initial: ['x', 'sin(x)'] }],
  ['initial[0]=null', { initial: [1] }],
  ['initial[0].file=a.csv', { initial: [{ file: 'a.csv' }, 1] }],
  [
    'equation.coupling[1][0]=7',
    {
      equation: {
        coupling: [
          [1, 2],
          [7, 4],
        ],
      },
    },
  ],
])('--set %s changes one item of a list', (override, changes) => {
  expect(applyOverride(problem, override)).toEqual({ ...problem, ...changes });
  expect(problem.initial).toEqual(['x', 1]);
});

test.each(['initial[2]=1', 'equation[0]=1', 'time[0]=1'])('--set %s is refused', (override) => {
  expect(() => applyOverride(problem, override)).toThrow(
    /^(initial|equation|time).* has no item \[\d\]/,
  );
});
