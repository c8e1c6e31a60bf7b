// A small problem for each kind of open end, with a wave that crosses every cut and then the ends.

import { change } from './problems.js';

const packets = {
  equation: { kinetic: 0.7, potential: '4*exp(-4x^2)' },
  domain: { x: { from: -4, to: 4, cells: 120 } },
  initial: 'exp(-2(x-1)^2 + 5i*x) + exp(-2(x+1)^2 - 4i*x)/2',
  time: { end: 0.4, step: 0.01 },
};
const cubic = change(packets, { 'equation.nonlinearity': '-2rho' });
const advected = change(packets, { 'equation.advection': '-u/2' });
const dark = {
  equation: { kinetic: 0.5, nonlinearity: 'rho' },
  domain: { x: { from: -4, to: 4, cells: 120 } },
  initial: '(3*tanh(3(x-2)) + 2i) * exp(i*x)',
  time: { end: 0.8, step: 0.01 },
  scheme: { space: 'fd2' },
};

const ended = (problem, boundary, changes) =>
  change(problem, { 'domain.boundary': boundary, ...changes });
const exterior = (name) => ({ kind: 'transparent', exterior: name });
const refine = { from: -1.6, to: 0.4, ratio: 3 };

export const OPEN_PROBLEMS = {
  'exact ends': ended(packets, 'transparent', { 'scheme.space': 'fd2' }),
  layers: ended(packets, 'pml'),
  'layers with V(t, x)': ended(
    packets,
    { kind: 'pml', tolerance: 1e-3 },
    { 'equation.potential': '9t*tanh(x)' },
  ),
  'a finer zone': ended(packets, 'transparent', { 'domain.x.refine': refine }),
  'a finer zone, cubic': ended(cubic, 'pml', { 'domain.x.refine': refine }),
  'rebuilt weights, Strang': ended(cubic, exterior('rebuilt'), { 'scheme.time': 'strang' }),
  'gauged weights, Lie': ended(cubic, exterior('gauged'), { 'scheme.time': 'lie' }),
  'the potential strategy, cubic': ended(cubic, {
    left: { kind: 'potential', order: 4 },
    right: { kind: 'potential', order: 3, symmetric: true },
  }),
  'the gauge change, relaxation': ended(
    cubic,
    { kind: 'gauge', order: 4 },
    { 'scheme.time': 'relaxation' },
  ),
  advection: ended(advected, {
    left: { kind: 'advective', strategy: 'potential', order: 3 },
    right: 'transparent',
  }),
  'a background and a carrier, Crank–Nicolson': ended(dark, 'background', {
    'scheme.carrier': 1,
    'scheme.time': 'crank-nicolson',
  }),
  'a relay': ended(dark, {
    left: { kind: 'background', wavenumber: 1 },
    right: { kind: 'relay', wavenumber: 1, timing: 0.6, runOut: 0.8 },
  }),
};
