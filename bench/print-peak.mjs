// Loaded with --import: prints the peak resident memory of the process, in kB, as it exits.

import { existsSync, readFileSync, writeSync } from 'node:fs';
import process from 'node:process';
import { isMainThread } from 'node:worker_threads';

const STATUS = '/proc/self/status';

/** On Linux maxRSS starts from the size of the parent, which holds the states that it compares. */
function peakKilobytes() {
  if (!existsSync(STATUS)) return process.resourceUsage().maxRSS;
  return /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1];
}

if (isMainThread) process.on('exit', () => writeSync(2, `peak ${peakKilobytes()}\n`));
