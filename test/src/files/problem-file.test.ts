import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readProblem } from '../../../src/index.js';
import { applyOverride } from '../../../src/problem/overrides.js';
import { temporaryFolder } from '../../support/shell.js';

const expected = {
  initial: 'exp(-x^2)',
  domain: { x: { from: -5, to: 5, cells: 40 } },
  time: { end: 1, step: 0.001 },
};

const texts = {
  yaml: '# Δt\ninitial: exp(-x^2)\ndomain:\n  x: { from: -5, to: 5, cells: 40 }\ntime: { end: 1, step: 1e-3 }\n',
  json: JSON.stringify(expected, undefined, '\t'),
  toml: '# Δt\ninitial = "exp(-x^2)"\n[domain]\nx = { from = -5, to = 5, cells = 40 }\n[time]\nend = 1\nstep = 1e-3\n',
};

const savings = {
  plainly: (text) => text,
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'in big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'in UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
};

function read(name, content) {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return readProblem(path);
}

const forms = Object.keys(texts).flatMap((format) =>
  Object.keys(savings).map((saving) => [format, saving]),
);

test.each(forms)('reads %s saved %s', async (format, saving) => {
  expect(await read(`problem.${format}`, savings[saving](texts[format]))).toEqual(expected);
});

test.each([
  ['a.yaml', 'time:\n  end: 1\n  end: 2\n', /unique at line 3/],
  ['a.yaml', 'initial: x > 0 ? 1 : 0\n', /line 1.*needs quotes/],
  ['a.yaml', 'initial: !!js/function "f"\n', /Unresolved tag/],
  ['a.yaml', '', /is empty/],
  ['a.yaml', '- 1\n', /must hold a mapping of settings, and holds \[1\]/],
  ['a.json', '{\n"time": { "end": 1\n', /line 3/],
  ['a.toml', '\ninitial = exp(x)\n', /line 2/],
  ['a.txt', '', /must end in .yaml/],
])('refuses %s holding %j', async (name, content, message) => {
  const error = await read(name, content).catch((thrown) => thrown);
  expect(error.name).toBe('InputError');
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain('\n');
});

test('says why a path cannot be read', async () => {
  const folder = join(temporaryFolder(), 'folder.yaml');
  await expect(readProblem(folder)).rejects.toThrow('there is no such file');
  mkdirSync(folder);
  await expect(readProblem(folder)).rejects.toThrow('it is a folder');
  await expect(readProblem('long-domian')).rejects.toThrow('Did you mean "long-domain"?');
});

test.each([
  [{ a: { b: 1, c: 2 } }, 'a.b=4.2e6', { a: { b: 4200000, c: 2 } }],
  [{}, 'a.b=x == 0 ? 1 : 2', { a: { b: 'x == 0 ? 1 : 2' } }],
  [{}, 'a={ cuts: [1, 2*pi] }', { a: { cuts: [1, '2*pi'] } }],
  [{ a: { b: 1, c: 2 } }, 'a.b=null', { a: { c: 2 } }],
  [{ a: 'robin' }, 'a.p=5', { a: { kind: 'robin', p: 5 } }],
  [{ a: 'neumann' }, 'a.left=robin', { a: { left: 'robin', right: 'neumann' } }],
])('on %j, --set %s', (problem, override, result) => {
  expect(applyOverride(problem, override)).toEqual(result);
});

test('--set cannot reach a prototype', () => {
  const result = applyOverride({}, '__proto__.polluted=1');
  expect(Object.keys(result)).toEqual(['__proto__']);
  expect(result.polluted ?? {}.polluted).toBeUndefined();
});
