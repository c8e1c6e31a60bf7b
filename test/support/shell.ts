import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'npyjs';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist', 'cli.js');

/** A folder that is removed after the test. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'waverelax-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Resolves once the process has ended by itself. `started` is given the running process. */
export function runProcess(command, args, { started = () => {}, ...options } = {}) {
  return new Promise((resolve) => {
    const child = execFile(
      command,
      args,
      { maxBuffer: 1e8, ...options },
      (error, stdout, stderr) => {
        resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr });
      },
    );
    started(child);
  });
}

export function waverelax(args, options) {
  return runProcess(process.execPath, [CLI, ...args], options);
}

/** Read by npyjs, not by our own code. */
export function loadNpy(...path) {
  return parse(new Uint8Array(readFileSync(join(...path))).buffer);
}

export function loadJson(...path) {
  return JSON.parse(readFileSync(join(...path), 'utf8'));
}

export function loadCsv(...path) {
  const [header, ...rows] = readFileSync(join(...path), 'utf8')
    .trimEnd()
    .split('\n');
  return { header, rows: rows.map((row) => row.split(',').map(Number)) };
}

/** What Node needs in order to run with a mishap; see `mishap.mjs`. */
export function mishap(settings) {
  const flags = ['--import', new URL('mishap.mjs', import.meta.url).href];
  return { flags, env: { ...process.env, MISHAP: JSON.stringify(settings) } };
}

export function waverelaxWith(settings, args) {
  const { flags, env } = mishap(settings);
  return runProcess(process.execPath, [...flags, CLI, ...args], { env });
}
