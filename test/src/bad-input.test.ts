import { expect, test } from 'vitest';
import { change, lively } from '../support/problems.js';
import { refusal } from '../support/refusal.js';

test.each([
  // Unknown and missing keys
  [{ 'solver.subdomain': 4 }, 'solver.subdomain = 4: unknown key. Did you mean "subdomains"?'],
  [{ initial: undefined, intial: 'x' }, 'intial = "x": unknown key. Did you mean "initial"?'],
  [{ 'time.dt': 0.1 }, 'time.dt = 0.1: unknown key. The keys here are end, step.'],
  [
    { 'solver.transmission': { kind: 'robin', order: 2 } },
    'solver.transmission.order = 2: unknown key.',
  ],
  [
    { 'domain.boundary': { lefy: 'neumann' } },
    'domain.boundary.lefy = "neumann": unknown key. Did you mean "left"?',
  ],
  [{ time: undefined }, 'time: is missing. It must be a mapping with the keys end, step.'],
  [{ initial: undefined }, 'initial: is missing. It must be a formula'],
  [{ 'domain.x.to': undefined }, 'domain.x.to: is missing.'],
  // Wrong types and values
  [{ 'domain.x.cells': true }, 'domain.x.cells = true: must be a finite number'],
  [{ 'domain.x.cells': 10.5 }, 'domain.x.cells = 10.5: must be a whole number'],
  [{ 'domain.x.cells': 'many' }, 'domain.x.cells = "many": "many" is not defined.'],
  [{ 'domain.x.step': 0.1 }, 'must have either cells or step, and not both'],
  [{ 'domain.x.to': -2 }, 'domain.x.to = -2: must be greater than from = -2.'],
  [
    { 'domain.x': { from: 1e17, to: 1e17 + 64, cells: 100 } },
    'domain.x.cells = 100: the nodes would be too close',
  ],
  [{ 'domain.x': [0, 1] }, 'domain.x = [0,1]: must be a mapping'],
  [
    { 'domain.boundary': 'neuman' },
    'domain.boundary = "neuman": must be one of dirichlet, robin, potential, gauge, pade, ' +
      'transparent, pml, neumann, background, relay, advective, transport, absorbing-potential, ' +
      'periodic. Did you mean "neumann"?',
  ],
  [{ 'domain.boundary': { left: 'periodic' } }, 'one end cannot be periodic without the other'],
  [
    { 'domain.boundary': { kind: 'constructor' } },
    'domain.boundary.kind = "constructor": must be one of',
  ],
  [{ 'time.step': 0 }, 'time.step = 0: must be greater than 0.'],
  [{ 'time.step': 1e-300 }, 'time.step = 1e-300: it gives too many steps'],
  [{ 'time.end': NaN }, 'time.end = NaN: must be a finite number'],
  [{ 'time.end': '1/0' }, 'time.end = "1/0": its value is not finite.'],
  [{ 'time.end': '2i' }, 'time.end = "2i": must be real.'],
  [{ 'equation.kinetic': -1 }, 'equation.kinetic = -1: must be greater than 0.'],
  [{ 'equation.potential': null }, 'equation.potential = null: must be a formula'],
  [{ 'output.every': 0 }, 'output.every = 0: must be a whole number, 1 or more.'],
  [
    { 'solver.tolerance': 1e-8 },
    'solver.tolerance = 1e-8: must be a mapping with the keys relative, absolute.',
  ],
  [{ 'solver.transmission.p': -5 }, 'solver.transmission.p = -5: must be greater than 0.'],
  [{ 'solver.transmission.p': 1e-9 }, 'rounding would cost the result about 10 digits'],
  // Parameters
  [{ parameters: { a: 'b', b: '2*a' } }, 'parameters.a = "b": it is defined in terms of itself.'],
  [{ parameters: { x: 1 } }, 'parameters.x = 1: "x" already has a meaning'],
  [{ parameters: { 'a-b': 1 } }, 'parameters.a-b = 1: a name is made of'],
  [{ parameters: { a: [1] } }, 'parameters.a = [1]: must be a finite number'],
  [{ parameters: 3 }, 'parameters = 3: must be a mapping'],
  // Formulas and functions
  [{ initial: 'exp(-x^2' }, 'initial = "exp(-x^2": the formula does not parse.'],
  [
    { 'equation.potential': '-1/abs(x)' },
    'equation.potential = "-1/abs(x)": it is not finite at x = 0 ',
  ],
  [{ 'equation.potential': '1/x', 'solver.method': 'single-domain' }, 'it is not finite at x = 0 '],
  [{ initial: 'sqrt(x)' }, 'initial = "sqrt(x)": it is not finite at x = -2 '],
  [{ initial: 1e200 }, 'initial = 1e+200: it makes the mass or the energy too large'],
  [{ 'equation.potential': 1e308 }, 'equation.potential = 1e+308: it makes'],
  [{ initial: (x) => 1 / x }, 'it is not finite at x = 0 '],
  [{ initial: () => [1, 2] }, 'it returned [1,2] at x = -2'],
  [{ initial: (x) => x.re.im }, 'it threw at x = -2'],
  [{ 'equation.potential': (t, x) => t * x }, 'a function here has the form (x, t) => value.'],
  // Partitions
  [
    { 'domain.x.cells': 7, 'solver.subdomains': 16 },
    'solver.subdomains = 16: must be at most the number of cells, 7.',
  ],
  [{ 'solver.subdomains': [2, 2] }, 'solver.subdomains = [2,2]: must be a count, or { cuts'],
  [
    { 'solver.subdomains': { cuts: [3] } },
    'solver.subdomains.cuts[0] = 3: must lie at least one cell inside (-2, 3).',
  ],
  [
    { 'solver.subdomains': { cuts: [1, 0] } },
    'solver.subdomains.cuts[1] = 0: must lie at least one cell to the right',
  ],
  [{ 'solver.subdomains': { cuts: [1, 1.001] } }, 'solver.subdomains.cuts[1] = 1.001'],
  [{ 'solver.subdomains': { cuts: [0, null] } }, 'solver.subdomains.cuts[1] = null'],
  // Size
  [
    { 'domain.x.cells': 1e13 },
    'domain.x.cells = 10000000000000: the run needs about 720 TB of memory',
  ],
  [{ 'domain.x': { from: 0, to: 1, step: 1e-12 } }, 'domain.x.step = 1e-12: the run needs about'],
  [
    { 'time.end': 1e9, solver: { subdomains: 100, window: 1e10 } },
    'solver.window = 10000000000: the run needs about',
  ],
  [
    { 'domain.x.cells': 1e7, 'solver.subdomains': 1e7 },
    'solver.subdomains = 10000000: the run needs about',
  ],
  [{ 'time.end': 1e12, 'output.every': 1 }, 'the output needs'],
  // Nonlinear terms
  [{ 'equation.potential': '-rho' }, 'the formula uses rho, which only equation.nonlinearity may.'],
  [{ 'equation.nonlinearity': 'abs(u)^2*u' }, '"u" may stand only in |u| or abs(u).'],
  [
    { 'equation.nonlinearity': 'sqrt(0.5 - rho)' },
    'equation.nonlinearity = "sqrt(0.5 - rho)": it is not finite at x = -0.65, rho = 0.52',
  ],
  [{ initial: 'x*t' }, '"t" is not defined'],
  [
    { 'equation.nonlinearity': (rho) => -rho, solver: { subdomains: 2, threads: 2 } },
    'solver.threads = 2: equation.nonlinearity is a function',
  ],
  // Options of conditions, methods and accelerators
  [
    { 'solver.transmission': { kind: 'gauge', order: 3 } },
    'solver.transmission.order = 3: must be 2 or 4.',
  ],
  [
    { 'solver.transmission': { kind: 'pade', terms: 0 } },
    'solver.transmission.terms = 0: must be a whole number',
  ],
  [{ 'solver.transmission': { kind: 'pade', rotation: 45 } }, 'the rotation is in radians'],
  [{ 'solver.transmission': { kind: 'pade', terms: 1e12 } }, 'it takes at most 100000 terms.'],
  [{ 'solver.overlap': -1 }, 'solver.overlap = -1: must be a whole number, 0 or more.'],
  [
    { 'solver.guess': { kind: 'random', seed: 0.5 } },
    'solver.guess.seed = 0.5: must be a whole number',
  ],
  [
    { 'solver.accelerator': { kind: 'aitken', memory: 3 } },
    'solver.accelerator.memory = 3: unknown key.',
  ],
  [{ 'solver.method': 'clasical' }, 'Did you mean "classical"?'],
  // Pairs that cannot work
  [{ 'solver.transmission': 'dirichlet' }, 'solver.transmission = "dirichlet": without overlap'],
  [
    { solver: { subdomains: 10, overlap: 10 } },
    'solver.overlap = 10: must be less than the 10 cells of the shortest subdomain.',
  ],
  ...['potential', 'gauge', 'pade'].map((kind) => [
    { 'equation.nonlinearity': '-rho', 'solver.transmission': { kind, order: 4 } },
    'Use a lower order.',
  ]),

  [
    { 'equation.potential': 't*x', 'solver.method': 'interface-matrix' },
    'Set solver.window to 1, or use the method preconditioned.',
  ],
  [
    { 'equation.potential': 't*x', solver: { method: 'direct', window: 2 } },
    'solver.method = "direct": it needs the interface matrix of a window of 2 steps',
  ],
  [
    { 'equation.nonlinearity': 'rho', solver: { method: 'interface-matrix', window: 1 } },
    'a nonlinear midpoint step has no interface matrix',
  ],
  [
    { 'equation.nonlinearity': 'rho', 'solver.accelerator': 'gmres' },
    'solver.accelerator = "gmres": it solves linear systems',
  ],
  [{ solver: { method: 'neumann-neumann', transmission: 'robin' } }, 'sets its own conditions'],
  [
    { solver: { method: 'dirichlet-neumann', overlap: 2 } },
    'solver.overlap = 2: the method dirichlet-neumann sets',
  ],
  [
    { 'domain.boundary': 'periodic', solver: { method: 'dirichlet-neumann', subdomains: 3 } },
    'needs an even solver.subdomains',
  ],
  [
    { 'equation.potential': 't', 'domain.x.cells': 1.2e7, 'solver.subdomains': 1 },
    'a subdomain must have fewer than',
  ],
  // Levels
  [{ 'solver.levels': 0 }, 'solver.levels = 0: must be'],
  [
    { solver: { method: 'classical', levels: 7 } },
    'solver.levels = 7: a level needs 4 cells, so 100 are enough for 6 at most.',
  ],
  [
    { solver: { method: 'classical', levels: 3, subdomains: 30 } },
    'a level of 25 cells has no room for 30 subdomains',
  ],
  [{ 'solver.levels': { count: 2, cellRatio: 0.5 } }, 'solver.levels.cellRatio = 0.5'],
  [
    { solver: { method: 'classical', levels: { count: 1, preconditioner: 'coarse' } } },
    'needs a count of 2 or more',
  ],
  [
    { solver: { method: 'neumann-neumann', levels: { count: 2, preconditioner: 'coarse' } } },
    'the coarse interface matrix does not fit it',
  ],
  // A stationary start
  [{ initial: { kind: 'ground-state', mass: 0 } }, 'initial.mass = 0: must be greater than 0.'],
  [
    { initial: { kind: 'ground-state', potential: '1/x' } },
    'initial.potential = "1/x": it is not finite at x = 0',
  ],
  [
    { initial: { kind: 'ground-state', nonlinearity: 'rho', state: 1 } },
    'initial.state = 1: the states of a nonlinear',
  ],
  [{ 'domain.boundary': 'sabc' }, 'domain.boundary = "sabc"'],
  [{ groundState: {} }, 'groundState'],
])('refuses %j', async (changes, message) => {
  expect(await refusal(change(lively, changes))).toContain(message);
});

test.each([null, 'long-domain', [1]])('refuses the problem %j', async (problem) => {
  expect(await refusal(problem)).toContain(
    `problem = ${JSON.stringify(problem)}: must be a mapping`,
  );
});

test.each([
  [{ onprogress: () => {} }, 'Did you mean "onProgress"?'],
  [{ signal: 5 }, 'options.signal = 5: must be an AbortSignal.'],
])('refuses the options %o', async (options, message) => {
  expect(await refusal(lively, options)).toContain(message);
});
