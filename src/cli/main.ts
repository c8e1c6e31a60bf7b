#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';

import { addCheckCommand } from './check.js';
import { addExamplesCommand } from './examples.js';
import { reportError } from './exit.js';
import { addReportCommand } from './report.js';
import { addReproduceCommand } from './reproduce.js';
import { addRunCommand } from './run.js';
import { addScaleCommand } from './scale.js';
import { addSpectrumCommand } from './spectrum.js';
import { addSweepCommand } from './sweep.js';

function createProgram(): Command {
  const { version } = createRequire(import.meta.url)('waverelax/package.json') as {
    version: string;
  };
  const program = new Command('waverelax')
    .description('Solves Schrödinger equations on long domains by Schwarz waveform relaxation.')
    .version(version)
    .exitOverride();
  addRunCommand(program);
  addCheckCommand(program);
  addExamplesCommand(program);
  addScaleCommand(program);
  addSweepCommand(program);
  addSpectrumCommand(program);
  addReproduceCommand(program);
  addReportCommand(program);
  return program;
}

// A reader that has seen enough, such as `head`, must not bring the run down.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = reportError(error);
}
