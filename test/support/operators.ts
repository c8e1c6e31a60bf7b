import { endOperators } from '../../transmission/registry.js';

export const CONTEXT = { kinetic: 0.5, timeStep: 0.01, cellWidth: 0.05, massCoupling: 1 / 6 };

/** Every transmission condition, at every order. */
export const operatorChoices = [
  { kind: 'dirichlet' },
  { kind: 'robin' },
  ...[2, 3, 4].map((order) => ({ kind: 'potential', order })),
  ...[2, 4].map((order) => ({ kind: 'gauge', order })),
  ...[2, 4].map((order) => ({ kind: 'pade', order, terms: 12, rotation: Math.PI / 4 })),
  { kind: 'transparent' },
  {
    kind: 'pml',
    width: 0.5,
    strength: 8,
    power: 4,
    angle: Math.PI / 4,
    coefficients: 'midpoint',
    wall: 'dirichlet',
  },
];

export function operatorOf(choice, context = CONTEXT, potential = { re: 0, im: 0 }) {
  return endOperators[choice.kind].create(choice, context, potential);
}

/** S v for a sequence of traces. The site may be a function of the step. */
export function applyOperator(operator, traces, sites) {
  const result = [];
  for (let at = 0; at < traces.length; at += 2) {
    const site = typeof sites === 'function' ? sites(at / 2) : sites;
    const [re, im] = [traces[at], traces[at + 1]];
    const { present, past } = operator.terms(site);
    result.push(
      present.re * re - present.im * im + past.re,
      present.re * im + present.im * re + past.im,
    );
    operator.record?.({ re, im }, site);
  }
  return result;
}
