// What the commands share: the problem, and the options that change it.

import type { Command } from 'commander';
import { readProblem } from '../files/problem-file.js';
import { planProblem } from '../plan/kinds.js';
import type { AnyPlan } from '../plan/plan.js';
import { applyOverride } from '../problem/overrides.js';
import { loadPlugins } from '../research/plugins.js';

export interface Overrides {
  readonly set?: readonly string[];
  readonly threads?: string;
}

export interface ProblemOptions extends Overrides {
  readonly plugin?: readonly string[];
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

type Flag = readonly [name: string, description: string];

const THREADS: Flag = ['--threads <count>', 'short for --set solver.threads=<count>'];

export function takeOverrides(command: Command, threads = THREADS): Command {
  return command
    .option('--set <path=value>', 'change one setting, as in time.end=2; may be repeated', collect)
    .option(...threads);
}

export function overridesOf({ set = [], threads }: Overrides): readonly string[] {
  return threads === undefined ? set : [...set, `solver.threads=${threads}`];
}

export function takeProblem(command: Command, threads?: Flag): Command {
  return takeOverrides(command, threads)
    .argument('<problem>', 'a YAML, JSON or TOML file, or the name of an example')
    .option('--plugin <module>', 'load your own conditions or methods; may be repeated', collect);
}

export async function problemFrom(source: string, options: Overrides): Promise<unknown> {
  return overridesOf(options).reduce<unknown>(applyOverride, await readProblem(source));
}

export async function planFrom(source: string, options: ProblemOptions): Promise<AnyPlan> {
  return planProblem(await problemFrom(source, options), await loadPlugins(options.plugin));
}

export function printWarnings({ warnings }: { readonly warnings: readonly string[] }): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}
