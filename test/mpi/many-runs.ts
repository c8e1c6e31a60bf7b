// One rank of a job that solves many problems, since a launch for each would take minutes. Its argument
// is a JSON file of { plugin, runs: [{ problem, out }] }.

import { readFileSync } from 'node:fs';
import { asJob } from '../../src/cli/mpi.js';
import { planProblem } from '../../src/plan/kinds.js';
import { loadPlugins } from '../../src/research/plugins.js';
import { execute } from '../../src/run/execute.js';

const { plugin, runs } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const extensions = await loadPlugins([plugin]);
await asJob(async ({ world }) => {
  for (const { problem, out } of runs)
    await execute(await planProblem(problem, extensions, world), { out, allowUnconverged: true });
});
