import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError, solve } from '../../src/index.js';
import { change, lively } from '../support/problems.js';
import { temporaryFolder } from '../support/shell.js';

async function refusal(problem, options = {}) {
  const out = join(temporaryFolder(), 'out');
  const error = await solve(problem, { out, ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).not.toContain('\n');
  expect(existsSync(out)).toBe(false);
  return error.message;
}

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
    'domain.boundary = "neuman": must be one of dirichlet, neumann, robin, periodic. Did you mean "neumann"?',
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
  [{ 'equation.potential': (t, x) => t * x }, 'functions of x alone'],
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
    'domain.x.cells = 10000000000000: the run needs about 880 TB of memory',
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
  // Not in this version
  [
    { 'equation.nonlinearity': '-rho' },
    'equation.nonlinearity = "-rho": this version does not solve nonlinear equations.',
  ],
  [{ 'equation.potential': '-5*t*x' }, 'the formula uses t'],
  [{ 'solver.overlap': 2 }, 'solver.overlap = 2: must be 0'],
  [{ 'solver.transmission': 'dirichlet' }, 'solver.transmission = "dirichlet": must be robin.'],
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
