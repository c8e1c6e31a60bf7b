// Does with the snippets of a page what a reader would, in one folder and in their order.

import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect } from 'vitest';
import { CLI, ROOT, runProcess, temporaryFolder, waverelax } from './shell.js';

/** Commands that are not run, each with its reason. */
const NOT_RUN = new Map([
  ['npm ci', 'It needs the network, and has been run before any test can be.'],
  ['npm test', 'It is what runs this test.'],
]);

/**
 * A command that matches gets these arguments after its own, so that the manual takes seconds and
 * not minutes. The rest run as they are printed.
 */
const SHRINKING = [
  [/cells=\d{6,}/, '--set domain.x.cells=42000'],
  [/\b(scale|sweep) (ramp|long-domain)\b/, '--set time.end=0.01'],
  [/\brun long-domain --set\b/, '--set time.end=0.05'],
  [/\bscale /, '--repeats 1'],
  [/\breproduce /, '--set domain.x.cells=420 --set time.end=0.01'],
];

const QUOTED = /'[^']*'|"[^"`$]*"/g;

/** One command each, without comments. */
function commandsOf(text) {
  return text
    .replaceAll('\\\n', ' ')
    .replace(
      /('[^'\n]*'|"[^"\n]*")|(?<!\S)#.*|(&&)/g,
      (_, quoted, and) => quoted ?? (and ? '\n' : ''),
    )
    .split('\n')
    .map((command) => command.trim())
    .filter((command) => command !== '');
}

const PLAIN_RUN = /^(?:npx )?waverelax run (?!multilevel)([\w-]+)$/;

/** The files of the examples that a snippet runs as they are. It allows them no warning. */
export function examplesRunBy({ language, text }) {
  if (language !== 'sh') return [];
  return commandsOf(text).flatMap(
    (command) =>
      PLAIN_RUN.exec(command)
        ?.slice(1)
        .map((name) => `${name}.yaml`) ?? [],
  );
}

async function runCommand(command, { cwd, place }) {
  if (NOT_RUN.has(command)) return;
  const [, rest] = /^(?:npx )?waverelax( .*)$/.exec(command) ?? [];
  if (rest === undefined || /[|;&`$]/.test(rest.replace(QUOTED, ''))) {
    throw new Error(`${place}: "${command}" is neither run nor listed with a reason.`);
  }
  const extra = SHRINKING.filter(([pattern]) => pattern.test(command)).map(([, added]) => added);
  const script = `"$0" "$1"${rest} ${extra.join(' ')}`;
  const { code, stderr } = await runProcess('sh', ['-c', script, process.execPath, CLI], { cwd });
  expect(code, `${place}: ${command}\n${stderr}`).toBe(0);
  if (PLAIN_RUN.test(command)) expect(stderr, `${place}: ${command}`).not.toContain('warning');
}

async function runShell({ text }, context) {
  for (const command of commandsOf(text)) await runCommand(command, context);
}

async function runProblem({ language, text, line, file }, { cwd, place }) {
  const name = file ?? `line-${line}.${language}`;
  writeFileSync(join(cwd, name), text);
  const outcome = await waverelax(['run', name, '--quiet', '--out', `line-${line}.out`], { cwd });
  expect(outcome, place).toEqual({ code: 0, stdout: '', stderr: '' });
}

async function runScript({ language, text, line }, { cwd, place }) {
  const name = `line-${line}.mjs`;
  writeFileSync(join(cwd, name), transformSync(text, { loader: language }).code);
  const { code, stderr } = await runProcess(process.execPath, [name], { cwd });
  expect({ code, stderr }, place).toEqual({ code: 0, stderr: '' });
}

function expectSaved({ file }, { place }) {
  expect(file, `${place}: a table needs "Save this as \`name\`" before it`).toBeDefined();
}

export function leave() {}

export const RUNNERS = {
  sh: runShell,
  yaml: runProblem,
  toml: runProblem,
  json: runProblem,
  ts: runScript,
  js: runScript,
  csv: expectSaved,
  tsv: expectSaved,
  // test/numpy runs these, as the plain tests need no Python.
  python: leave,
  // A synopsis, a diagram or an equation.
  text: leave,
};

/** A folder in which the package is installed. */
function readersFolder() {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules', 'waverelax'));
  return folder;
}

/** Resolves to the folder. */
export async function followPage(page, fences, runners = RUNNERS) {
  const cwd = readersFolder();
  for (const fence of fences) {
    const place = `${page}:${fence.line}`;
    if (!Object.hasOwn(runners, fence.language)) {
      throw new Error(`${place}: nothing runs a snippet in the language "${fence.language}".`);
    }
    if (fence.file) {
      mkdirSync(dirname(join(cwd, fence.file)), { recursive: true });
      writeFileSync(join(cwd, fence.file), fence.text);
    }
    await runners[fence.language](fence, { cwd, place });
  }
  return cwd;
}
