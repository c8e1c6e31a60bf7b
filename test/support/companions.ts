// Problems of the companion equations, and references that share no code with them.

import FFT from 'fft.js';
import { readProblem } from '../../src/index.js';
import { change } from './problems.js';
import { times } from './waves.js';

/** A bundled example with some changes, and no snapshot but its first and its last. */
export async function example(name, changes = {}) {
  return change(await readProblem(name), { output: undefined, ...changes });
}

/** Multiplies each Fourier mode of a ring by `factorAt(θ)`, as [re, im]. Its length is a power of two. */
export function filtered(values, factorAt) {
  const size = values.length / 2;
  const fft = new FFT(size);
  const [spectrum, result] = [0, 1].map(() => new Float64Array(values.length));
  fft.transform(spectrum, values);
  for (let mode = 0; mode < size; mode++) {
    const theta = (2 * Math.PI * (mode < size / 2 ? mode : mode - size)) / size;
    spectrum.set(times(spectrum.subarray(2 * mode), factorAt(theta)), 2 * mode);
  }
  fft.inverseTransform(result, spectrum);
  return result;
}

/** `start(x)` on a long ring with x = 0 in its middle, filtered, and cut to the nodes given. */
export function onLongRing(start, x, factorAt, size = 8192) {
  const width = (x.at(-1) - x[0]) / (x.length - 1);
  const values = Array.from({ length: size }, (_, node) => start((node - size / 2) * width));
  const first = size / 2 + Math.round(x[0] / width);
  return filtered(Float64Array.from(values.flat()), factorAt).subarray(
    2 * first,
    2 * (first + x.length),
  );
}

/** One of the components, which vary fastest. */
export const component = (values, index, count) =>
  values.filter((_, at) => (at >> 1) % count === index);

const line = { from: -2, to: 3, cells: 60 };
const wave = '(1 + 0.3x)*exp(-x^2/4 + 2i*x)';
const time = { end: 0.2, step: 0.01 };

const coupled = {
  equation: {
    kind: 'coupled',
    kinetic: 0.7,
    potential: ['x^2', '3t*sin(x) - 0.2i'],
    coupling: [
      [-1, 0.5],
      [0.5, 2],
    ],
  },
  domain: { x: line, boundary: 'neumann' },
  initial: [wave, 'cos(x) + i*x/3'],
  time,
};

const spectral = {
  equation: { kinetic: 0.7, potential: '2/(1 + (x - 1)^2)', nonlinearity: '-rho' },
  domain: { x: line },
  initial: '1 + (0.5 + i*x)*exp(-x^2)',
  time: { end: 0.04, step: 0.002 },
  scheme: {
    space: { kind: 'chebyshev', cuts: [-4, -1, 0, 1.5, 4], degrees: [50, 30, 16, 18, 30, 50] },
  },
};

const nonlocal = {
  equation: { kind: 'nonlocal', kernel: '20*(2 + sin(x))*(1 - r)', horizon: 0.3, potential: 'x' },
  domain: { x: line, boundary: 'transparent' },
  initial: `${wave}*(x + 2)*(3 - x)`,
  time,
};

const kleinGordon = {
  equation: { kind: 'klein-gordon', epsilon: 0.8, nonlinearity: 'rho' },
  domain: { x: line, boundary: { kind: 'pml', width: 0.7 } },
  initial: wave,
  initialVelocity: 'i*cos(x)',
  time: { end: 2, step: 0.1 },
  scheme: { space: 'fd2' },
};

const ring = { 'domain.boundary': 'periodic', 'domain.x': { from: 0, to: '2*pi', cells: 30 } };
const periodicStart = ['exp(i*x + cos(x)/2)', 'sin(2x) + i'];

/** Small, with no symmetry, and with a wave at every cut. Each takes 20 steps. */
export const LOCAL_COMPANIONS = {
  'Chebyshev domains, Gauss': spectral,
  'Chebyshev domains, trapezoidal, with V(t, x)': change(spectral, {
    'scheme.time': 'trapezoidal',
    'equation.potential': '(2 + 20t)/(1 + (x - 1)^2)',
  }),
  'Chebyshev domains, linear': change(spectral, { 'equation.nonlinearity': undefined }),
  'coupled, compact, ETDRK4': coupled,
  'coupled, fd2, ETD Crank–Nicolson, between walls': change(coupled, {
    scheme: { space: 'fd2', time: 'etd-crank-nicolson' },
    'domain.boundary': 'dirichlet',
  }),
  'coupled on a ring': change(coupled, { ...ring, initial: periodicStart }),
  'coupled, dg with steepening': change(coupled, {
    ...ring,
    initial: periodicStart,
    'equation.steepening': 'rho/20',
    'scheme.space': 'dg',
  }),
  'nonlocal with exact ends': nonlocal,
  'nonlocal between walls, with a local term': change(nonlocal, {
    'domain.boundary': 'dirichlet',
    'equation.kinetic': 0.3,
    'scheme.space': 'fd4',
  }),
  'Klein–Gordon with layers': kleinGordon,
  'Klein–Gordon on a ring': change(kleinGordon, { ...ring, initial: periodicStart[0] }),
};

const square = { x: { from: -4, to: 4, cells: 24 }, y: { from: -3, to: 3, cells: 20 } };
const bump = 'exp(-x^2 - y^2 + i*x)';

const dirac = {
  equation: { kind: 'dirac', potential: 'sin(x - t)', vectorPotential: { x: 't*cos(x)' } },
  domain: { x: line },
  initial: [wave, 'exp(-x^2)'],
  time,
};

const fractional = {
  equation: { kind: 'fractional', power: 0.5, kinetic: '2 + sin(x)', potential: 'x' },
  domain: { x: line },
  initial: 'exp(-2x^2 + 4i*x)',
  time,
};

/** Likewise. */
export const GLOBAL_COMPANIONS = {
  'coupled with a power': change(coupled, {
    'equation.power': 0.8,
    'domain.boundary': 'dirichlet',
  }),
  'coupled on a rectangle': change(coupled, {
    domain: square,
    initial: [bump, `y*${bump}`],
    'equation.power': [1, 0.7],
  }),
  'Klein–Gordon by series': change(kleinGordon, { scheme: undefined }),
  'Klein–Gordon with a damping layer': change(kleinGordon, {
    scheme: undefined,
    time,
    'domain.boundary': 'damping-pml',
  }),
  'Klein–Gordon on a rectangle': change(kleinGordon, {
    scheme: undefined,
    domain: square,
    initial: bump,
    initialVelocity: 0,
  }),
  Dirac: dirac,
  'Dirac on a rectangle': change(dirac, { domain: square, initial: [bump, 0] }),
  'fractional by series': fractional,
  'fractional by Padé': change(fractional, { 'scheme.space': 'pade' }),
  'fractional by a matrix power, on a rectangle': change(fractional, {
    domain: square,
    initial: bump,
    'scheme.space': { kind: 'matrix-power', steps: 3 },
  }),
};
