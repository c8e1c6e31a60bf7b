// Loaded before the command, with --import. It counts the calls that change the output folder, and has
// something go wrong at one of them. MISHAP is { kind, at, only, rank, log }; see `harms`.

import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import process from 'node:process';

const { kind, at, only = '', rank, log } = JSON.parse(process.env.MISHAP);
const { appendFileSync, openSync } = fs;
const paths = new Map();
const calls = [];
const workers = [];

const harms = {
  /** A write is cut in half. */
  kill(name, original, [descriptor, data, offset, length, position]) {
    if (name === 'writeSync') original(descriptor, data, offset, length >> 1, position);
    process.kill(process.pid, 'SIGKILL');
  },
  worker: () => void workers[0].terminate(),
  signal: () => process.kill(process.pid, 'SIGTERM'),
  interrupt: () => process.kill(process.pid, 'SIGINT'),
  /** To the launcher. */
  warn: () => process.kill(process.ppid, 'SIGUSR2'),
  full() {
    throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
  },
};

function watch(name) {
  const original = fs[name];
  fs[name] = (...inputs) => {
    const call = `${name} ${paths.get(inputs[0]) ?? inputs[0]}`;
    if (new RegExp(only).test(call) && calls.push(call) === at) harms[kind](name, original, inputs);
    return original(...inputs);
  };
}

if (rank === undefined || String(rank) === process.env.OMPI_COMM_WORLD_RANK) {
  fs.openSync = (path, ...rest) => {
    const descriptor = openSync(path, ...rest);
    paths.set(descriptor, path);
    return descriptor;
  };
  [
    'writeSync',
    'writeFileSync',
    'renameSync',
    'rmSync',
    'fsyncSync',
    'ftruncateSync',
    'mkdirSync',
  ].forEach(watch);
  syncBuiltinESMExports();
  process.on('worker', (worker) => workers.push(worker));
  if (log) process.on('exit', () => appendFileSync(log, JSON.stringify(calls)));
}
