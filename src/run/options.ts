import { z } from 'zod';
import { isMapping, section } from '../../equations/schema-kit.js';
import { parseOrRefuse } from '../problem/check.js';
import type { PluginSource } from '../research/plugins.js';
import type { Iteration, Snapshot } from './result.js';

export interface Progress {
  /** Steps taken, out of `steps`. A stationary run ends by itself, long before that as a rule. */
  readonly step: number;
  readonly steps: number;
  readonly time: number;
}

export interface OpenOptions {
  /** Stops the work. */
  readonly signal?: AbortSignal;
  /** Transmission conditions and interface methods of your own. */
  readonly plugins?: readonly PluginSource[];
}

export type WithPlugins<Options> = Options & Required<Pick<OpenOptions, 'plugins'>>;

export interface SpectrumOptions extends OpenOptions {
  /** Counted from 1, which is the default. */
  readonly step?: number;
}

/** If a callback returns a promise, the run waits for it. */
export interface SolveOptions extends OpenOptions {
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
  /** Go on from the checkpoint in `out`. If no run has begun there, begin one. */
  readonly resume?: boolean;
  /** Return the partial result of a run that did not converge, and do not throw. */
  readonly allowUnconverged?: boolean;
}

const callback = z.custom((value) => typeof value === 'function', 'must be a function.').optional();
const flag = z.boolean('must be true or false.').optional();

const plugin = z.custom(
  (value) => typeof value === 'string' || isMapping(value),
  'must be the path or URL of a module, or its exports.',
);

const openShape = {
  signal: z.instanceof(AbortSignal, { error: 'must be an AbortSignal.' }).optional(),
  plugins: z.array(plugin, 'must be a list.').optional(),
} satisfies Record<keyof OpenOptions, z.ZodType>;

const optionsSchema = section({
  ...openShape,
  onProgress: callback,
  onIteration: callback,
  onSnapshot: callback,
  out: z.string('must be the path of a folder.').optional(),
  force: flag,
  resume: flag,
  allowUnconverged: flag,
} satisfies Record<keyof SolveOptions, z.ZodType>);

export function checkOptions(options: unknown): void {
  parseOrRefuse(optionsSchema, options, 'options');
}

export function checkOpenOptions(options: unknown): void {
  parseOrRefuse(section(openShape), options, 'options');
}

export function checkSpectrumOptions(options: unknown): void {
  parseOrRefuse(
    section({ ...openShape, step: z.number('must be a number.').optional() }),
    options,
    'options',
  );
}
