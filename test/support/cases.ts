// One problem for each thing that a checkpoint has to hold, or that has to cross between ranks.

import { join } from 'node:path';
import { OPEN_PROBLEMS } from './open-problems.js';
import { livelyDisc, planeKinds } from './plane.js';
import { change, equationKinds, lively } from './problems.js';
import { ROOT } from './shell.js';
import { condensate, inBox, lattice, trapped } from './stationary.js';

export const PLUGIN = join(ROOT, 'test', 'support', 'plugin.mjs');

const table = { file: join(ROOT, 'test', 'fixtures', 'well.csv'), interpolation: 'cubic' };
const ring = change(lively, { 'domain.boundary': 'periodic' });
const relaxation = equationKinds['f(rho), relaxation'];
const midpoint = equationKinds['f(rho), midpoint'];

/** Most subdomains sleep at first, and wake one by one. */
const sparse = {
  domain: { x: { from: -40, to: 40, cells: 800 } },
  initial: 'abs(x + 30) < 3 ? exp(-4(x+30)^2 + 5i*x) : 0',
  time: { end: 0.04, step: 0.001 },
};

function inTime(problem, solver, changes = {}) {
  const tolerance = { relative: 1e-13 };
  const all = { solver: { subdomains: 6, tolerance, ...solver }, 'output.every': 7, ...changes };
  return change(problem, all);
}

/** Both leads hold a wave, and the right one is switched. */
const device = {
  equation: { kinetic: 0.7, potential: '9*exp(-4x^2) + (2 - 20t)*min(1, max(0, x))' },
  domain: { ...lively.domain, boundary: 'transparent', inflow: { energy: 6, amplitude: 0.8 } },
  initial: 'scattering-state',
  time: lively.time,
};

const ON_PLANE = { 'time.end': 0.12, 'output.every': 3 };

const classical = { method: 'classical', window: 5 };

export const TIME_CASES = {
  direct: inTime(lively, {}),
  'direct, one subdomain a rank': inTime(lively, { subdomains: 3 }),
  'direct on a ring, with overlap': inTime(ring, { overlap: 3, transmission: 'gauge' }),
  'direct in long windows': inTime(
    lively,
    { window: 70, transmission: 'potential' },
    { 'time.step': 0.002 },
  ),
  'direct with uneven cuts and open ends': inTime(
    lively,
    { subdomains: { cuts: [-1.9, -1.5, 2, 2.1] } },
    { 'domain.boundary': 'transparent' },
  ),
  'direct with gain': inTime(equationKinds['complex V(x)'], {}),
  'direct with V(t, x)': inTime(equationKinds['V(t, x)'], {
    transmission: { kind: 'gauge', order: 4 },
  }),
  'direct, midpoint': inTime(midpoint, {}, { 'domain.boundary': 'pade' }),
  'direct, relaxation on a ring': inTime(relaxation, {}, { 'domain.boundary': 'periodic' }),
  'subdomains that sleep': inTime(sparse, { subdomains: 24 }),
  'subdomains that sleep, nonlinear': inTime(
    sparse,
    { subdomains: 24 },
    { 'equation.nonlinearity': '1 - rho', 'scheme.time': 'relaxation' },
  ),
  'classical from a random guess': inTime(lively, { ...classical, guess: 'random' }),
  'classical with Padé and GMRES': inTime(lively, {
    ...classical,
    transmission: { kind: 'pade', order: 4, terms: 8 },
    accelerator: 'gmres',
  }),
  'classical, midpoint with Anderson': inTime(midpoint, { ...classical, accelerator: 'anderson' }),
  'classical with Aitken': inTime(lively, {
    ...classical,
    accelerator: 'aitken',
    transmission: 'transparent',
  }),
  'interface-matrix with BiCGStab': inTime(ring, {
    method: 'interface-matrix',
    window: 5,
    accelerator: 'bicgstab',
  }),
  'interface-matrix with V(t, x)': inTime(equationKinds['V(t, x)'], {
    method: 'interface-matrix',
    window: 1,
  }),
  'preconditioned, relaxation': inTime(relaxation, {
    method: 'preconditioned',
    window: 4,
    overlap: 2,
  }),
  'preconditioned on a ring': inTime(ring, { method: 'preconditioned', window: 4 }),
  'dirichlet-neumann': inTime(ring, {
    method: 'dirichlet-neumann',
    window: 2,
    accelerator: 'gmres',
  }),
  'neumann-neumann': inTime(lively, { method: 'neumann-neumann', window: 2, accelerator: 'gmres' }),
  'three levels': inTime(lively, { ...classical, levels: { count: 3, stepRatio: 2 } }),
  'a coarse preconditioner, and a table on a ring': inTime(
    ring,
    { ...classical, levels: { count: 2, preconditioner: 'coarse' } },
    { 'equation.potential': table, 'domain.x.cells': 601 },
  ),
  'a prepared state': inTime(
    ring,
    {},
    { initial: { kind: 'ground-state', potential: '(x - 0.5)^2', symmetry: 'odd' } },
  ),
  ...Object.fromEntries(
    [
      'layers with V(t, x)',
      'a finer zone, cubic',
      'gauged weights, Lie',
      'advection',
      'a background and a carrier, Crank–Nicolson',
      'a relay',
    ].map((name) => [name, inTime(OPEN_PROBLEMS[name], { subdomains: 4 })]),
  ),
  'a laser on a refined grid': inTime(
    lively,
    { ...classical, overlap: 1, guess: 'constant', transmission: { kind: 'gauge', order: 4 } },
    {
      'equation.laser': { field: '9*sin(40t)', ionisationRadius: 1 },
      'domain.x.refine': { from: -0.5, to: 0.5, ratio: 2 },
    },
  ),
  'a laser in the velocity gauge, with subdomains that sleep': inTime(
    sparse,
    { subdomains: 24 },
    {
      'equation.laser': { field: '900*cos(100t)', gauge: 'velocity' },
      'domain.x': { from: -34, to: 46, cells: 800 },
      'domain.boundary': 'transport',
    },
  ),
  'a device with a switched lead': inTime(device, {}),
  'a beam from the right into a table': inTime(
    device,
    {},
    { 'equation.potential': table, 'domain.inflow': { energy: 20, side: 'right' }, initial: 0 },
  ),
  'a rectangle': inTime(planeKinds['V(x, y)'].problem, { subdomains: [4, 2] }, ON_PLANE),
  'a torus with V(t, x, y)': inTime(
    planeKinds['V(t, x, y) on a torus'].problem,
    { subdomains: [3, 2] },
    ON_PLANE,
  ),
  'a rectangle with layers, midpoint': inTime(
    planeKinds.midpoint.problem,
    { subdomains: [3, 1] },
    { ...ON_PLANE, 'domain.boundary': { kind: 'pml', width: 0.5 } },
  ),
  'a rectangle on two levels, with overlap': inTime(
    planeKinds.relaxation.problem,
    { method: 'classical', window: 2, subdomains: [3, 2], overlap: 1, levels: 2, guess: 'random' },
    ON_PLANE,
  ),
  'a preconditioned rectangle': inTime(
    planeKinds.strang.problem,
    { method: 'preconditioned', window: 2, subdomains: [3, 2] },
    ON_PLANE,
  ),
  'a disc with a layer': inTime(
    livelyDisc,
    { subdomains: [3, 2] },
    { ...ON_PLANE, 'domain.boundary': { kind: 'pml', width: 0.5 } },
  ),
  'rings of an annulus': inTime(
    livelyDisc,
    {
      method: 'classical',
      window: 2,
      subdomains: 3,
      transmission: { kind: 'potential', order: 4 },
    },
    { ...ON_PLANE, 'domain.r.from': 1 },
  ),
  'a condition of a plugin': inTime(lively, { transmission: { kind: 'remembering' } }),
  'a method of a plugin': inTime(lively, { method: { kind: 'mixed' }, window: 4 }),
};

function atRest(problem, solver, changes = {}) {
  return change(problem, { solver: { subdomains: 6, ...solver }, ...changes });
}

const flow = { 'groundState.tolerance': 1e-6 };

export const STATIONARY_CASES = {
  Newton: atRest(condensate, {}),
  'Newton on levels, from a start': atRest(
    lattice,
    {},
    { 'domain.x.cells': 40001, initial: 'exp(-x^2/50)' },
  ),
  'Newton on a ring, from a table': atRest(
    trapped,
    { levels: 2 },
    { 'domain.boundary': 'periodic', 'equation.potential': table },
  ),
  'an attractive state': atRest(trapped, {}, { 'equation.nonlinearity': '-rho' }),
  'an excited state': atRest(trapped, {}, { 'groundState.state': 3 }),
  'an odd state': atRest(lattice, {}, { 'groundState.symmetry': 'odd', 'scheme.space': 'fd2' }),
  'absorbing ends': atRest(
    inBox({ potential: 'x^2/2' }, 3, 300),
    {},
    { 'domain.boundary': 'sabc' },
  ),
  'a whole flow from a random guess': atRest(
    condensate,
    { method: 'classical', subdomains: 3, guess: 'random' },
    flow,
  ),
  'a flow on levels, with overlap on a ring': atRest(
    condensate,
    { method: 'classical', window: 5, overlap: 3, levels: 2 },
    { ...flow, 'domain.boundary': 'periodic' },
  ),
  'a flow with a coarse preconditioner': atRest(
    trapped,
    { method: 'classical', levels: { count: 2, preconditioner: 'coarse' } },
    flow,
  ),
  'a flow by interface-matrix': atRest(
    trapped,
    { method: 'interface-matrix', accelerator: 'gmres' },
    flow,
  ),
  'a flow by dirichlet-neumann': atRest(
    trapped,
    { method: 'dirichlet-neumann', subdomains: 3 },
    flow,
  ),
  'a flow by neumann-neumann': atRest(trapped, { method: 'neumann-neumann', subdomains: 3 }, flow),
  'the ground state of a rectangle': {
    equation: { kinetic: 0.5, potential: '(x - 0.3)^2 + 2 - 2cos(pi*y/2)', nonlinearity: '5rho' },
    domain: {
      x: { from: -3, to: 3, cells: 24 },
      y: { from: -2, to: 2, cells: 14 },
      boundary: { left: 'sabc', right: 'neumann', top: 'sabc' },
    },
    groundState: { tolerance: 1e-12 },
    solver: { subdomains: [3, 2] },
  },
  'a midpoint flow': atRest(
    trapped,
    { method: 'direct' },
    { ...flow, 'scheme.time': 'midpoint', 'domain.x.cells': 24 },
  ),
};

/** With every kind of memory: that of the potential strategy, of Padé ends, and the relaxation variable. */
export const remembering = inTime(
  relaxation,
  {
    method: 'preconditioned',
    window: 4,
    transmission: { kind: 'potential', order: 2 },
    tolerance: { relative: 1e-10 },
  },
  { 'domain.boundary': 'pade', 'output.every': 3 },
);
