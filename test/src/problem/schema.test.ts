import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { describe, expect, test } from 'vitest';
import { generatedFiles } from '../../../scripts/generated.js';
import { bundledExamples } from '../../../src/files/examples.js';
import { readProblem } from '../../../src/index.js';
import { plannerFor, planProblem } from '../../../src/plan/kinds.js';
import { change, lively } from '../../support/problems.js';
import { loadJson, ROOT } from '../../support/shell.js';
import { trapped } from '../../support/stationary.js';

test('the JSON Schema and the page of settings are those that `npm run schema` writes', async () => {
  for (const [path, text] of Object.entries(await generatedFiles())) {
    expect(readFileSync(join(ROOT, path), 'utf8')).toBe(text);
  }
});

const planOnLine = await plannerFor(lively);

describe('the JSON Schema, by an independent validator', () => {
  const isValid = new Ajv({ allowUnionTypes: true }).compile(loadJson(ROOT, 'problem.schema.json'));

  test.each([...bundledExamples().keys()])(
    'takes the example %s, and its settings',
    async (name) => {
      const problem = await readProblem(name);
      expect(isValid(problem)).toBe(true);
      expect(isValid((await planProblem(problem)).settings)).toBe(true);
    },
  );

  test.each([
    { $schema: 'problem.schema.json' },
    {
      'solver.method': 'classical',
      'solver.transmission': { p: '2*pi' },
      'solver.levels': { count: 2 },
    },
    { 'solver.subdomains': { cuts: [0, 'pi/2'] }, 'solver.threads': 'auto' },
    { 'domain.boundary': { left: 'neumann', right: { kind: 'pade', terms: 9 } } },
    { initial: { kind: 'ground-state', potential: 'x^2', mass: 2 } },
  ])('and the solver both take %j', (changes) => {
    expect(isValid(change(lively, changes))).toBe(true);
    expect(() => planOnLine(change(lively, changes))).not.toThrow();
  });

  test('takes a data file', () => {
    const file = { file: 'v.csv', columns: { x: 1, value: 'V' }, interpolation: 'cubic' };
    expect(isValid(change(lively, { 'equation.potential': file, initial: file }))).toBe(true);
  });

  test.each([
    { 'equation.potental': 'x' },
    { 'solver.method': 'classic' },
    { 'solver.transmission': { kind: 'robin', order: 2 } },
    { 'domain.boundary': 'sabc' },
    { 'domain.x': { from: 0 } },
    { 'equation.potential': { columns: { value: 1 } } },
    { 'time.end': [1] },
    { time: undefined },
    { groundState: {} },
  ])('and the solver both refuse %j', (changes) => {
    expect(isValid(change(lively, changes))).toBe(false);
    expect(() => planOnLine(change(lively, changes))).toThrow();
  });
});

describe('a choice in any letter case is the same choice', () => {
  const settingsOf = (base, changes) => planOnLine(change(base, changes)).settings;

  test.each(
    [
      [lively, 'equation.kind', 'Schrödinger', 'schrodinger'],
      [lively, 'equation.nonlinearity', 'None', 'none'],
      [
        lively,
        'domain.boundary',
        { left: 'NEUMANN', right: { kind: 'Padé' } },
        { left: 'neumann', right: 'pade' },
      ],
      [lively, 'initial', 'Ground-State', 'ground-state'],
      [lively, 'initial', { kind: 'GROUND-STATE' }, 'ground-state'],
      [
        lively,
        'scheme',
        { space: 'FD2', time: 'Relaxation' },
        { space: 'fd2', time: 'relaxation' },
      ],
      [
        lively,
        'solver',
        { method: 'Classical', accelerator: 'GMRES', threads: 'Auto' },
        { method: 'classical', accelerator: 'gmres' },
      ],
      [lively, 'output.hdf5', 'True', true],
      [trapped, 'groundState.symmetry', 'Odd', 'odd'],
      [
        trapped,
        'domain.boundary',
        { kind: 'SABC', form: 'Linearised' },
        { kind: 'sabc', form: 'linearised' },
      ],
    ].map(([base, ...rest]) => [...rest, base]),
  )('%s = %j', (path, typed, clean, base) => {
    expect(settingsOf(base, { [path]: typed })).toEqual(settingsOf(base, { [path]: clean }));
  });
});
