// What `run` and `check` share: the problem, and the options that change it.

import type { Command } from 'commander';
import { readProblem } from '../files/problem-file.js';
import { type Plan, planRun } from '../plan/plan.js';
import { applyOverride } from '../problem/overrides.js';

export interface ProblemOptions {
  readonly set?: readonly string[];
  readonly threads?: string;
}

export function takeProblem(command: Command): Command {
  const collect = (override: string, earlier: string[] = []): string[] => [...earlier, override];
  return command
    .argument('<problem>', 'a YAML, JSON or TOML file, or the name of an example')
    .option('--set <path=value>', 'change one setting, as in time.end=2; may be repeated', collect)
    .option('--threads <count>', 'short for --set solver.threads=<count>');
}

export async function planFrom(
  source: string,
  { set = [], threads }: ProblemOptions,
): Promise<Plan> {
  const overrides = threads === undefined ? set : [...set, `solver.threads=${threads}`];
  return planRun(overrides.reduce<unknown>(applyOverride, await readProblem(source)));
}

export function printWarnings({ warnings }: Plan): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}
