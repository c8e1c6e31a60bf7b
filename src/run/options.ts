import { z } from 'zod';
import { section } from '../../equations/schema-kit.js';
import { parseOrRefuse } from '../problem/check.js';
import type { Iteration } from './evolution.js';
import type { Snapshot } from './result.js';

export interface Progress {
  /** Steps taken, out of `steps`. */
  readonly step: number;
  readonly steps: number;
  readonly time: number;
}

/** If a callback returns a promise, the run waits for it. */
export interface SolveOptions {
  /** Stops the run and its workers. */
  readonly signal?: AbortSignal;
  /** Called at the start, and whenever the state has moved on. */
  readonly onProgress?: (progress: Progress) => unknown;
  /** Called with each interface residual. The direct method gives one a window. */
  readonly onIteration?: (iteration: Iteration) => unknown;
  /** Called at the start, every `output.every` steps, and at the end. */
  readonly onSnapshot?: (snapshot: Snapshot) => unknown;
  /** A folder for the output files. By default nothing is written. */
  readonly out?: string;
  /** Replace a run that `out` already holds. */
  readonly force?: boolean;
  /** Return the partial result of a run that diverged or missed its tolerance, and do not throw. */
  readonly allowUnconverged?: boolean;
}

const callback = z.custom((value) => typeof value === 'function', 'must be a function.').optional();
const flag = z.boolean('must be true or false.').optional();

const optionsSchema = section({
  signal: z.instanceof(AbortSignal, { error: 'must be an AbortSignal.' }).optional(),
  onProgress: callback,
  onIteration: callback,
  onSnapshot: callback,
  out: z.string('must be the path of a folder.').optional(),
  force: flag,
  allowUnconverged: flag,
} satisfies Record<keyof SolveOptions, z.ZodType>);

export function checkOptions(options: unknown): void {
  parseOrRefuse(optionsSchema, options, 'options');
}
