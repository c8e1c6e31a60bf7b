export { InputError } from '../equations/input-error.js';
export { readProblem } from './files/problem-file.js';
export type { Problem } from './problem/schema.js';
export type { Iteration } from './run/evolution.js';
export { SolveError } from './run/failure.js';
export type { Progress, SolveOptions } from './run/options.js';
export type { Result, Snapshot, Summary } from './run/result.js';
export { solve } from './solve.js';
