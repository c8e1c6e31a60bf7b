// The table of published methods names settings that its examples take.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readProblem } from '../src/index.js';
import { planProblem } from '../src/plan/kinds.js';
import { applyOverride } from '../src/problem/overrides.js';
import { ROOT } from './support/shell.js';

const page = readFileSync(join(ROOT, 'docs', 'sources.md'), 'utf8');
const codeIn = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code);
const rows = [...page.matchAll(/^\|[^|]+\|([^|]+)\|([^|]+)\| \[(\d+)\] +\|$/gm)].map(
  ([, settings, example, source]) => ({
    settings: codeIn(settings),
    example: codeIn(example)[0],
    source,
  }),
);

test('every source has a method, and every method a source', () => {
  const sources = [...page.matchAll(/^(\d+)\. /gm)].map(([, number]) => number);
  expect(sources.length).toBeGreaterThan(0);
  expect(new Set(rows.map(({ source }) => source))).toEqual(new Set(sources));
});

test.each(rows)('$example takes $settings', async ({ example, settings }) => {
  const { warnings } = await planProblem(
    settings.reduce(applyOverride, await readProblem(example)),
  );
  expect(warnings).toEqual([]);
});
