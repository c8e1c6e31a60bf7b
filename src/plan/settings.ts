import type { massCouplings } from '../../equations/line.js';
import type { TimeScheme } from '../../equations/nonlinear-step.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { CheckedProblem } from '../problem/schema.js';
import type { Tolerance } from '../schwarz/residual.js';

/** A method's name and options. */
export type MethodChoice = OperatorChoice;

/** A setting that the method has no use for is left out. */
export interface SolverSettings extends Readonly<
  Pick<CheckedProblem['solver'], 'accelerator' | 'guess'>
> {
  /** The bare name, unless it has options. */
  readonly method: string | MethodChoice;
  readonly subdomains: number | { readonly cuts: readonly number[] };
  readonly overlap?: number;
  readonly transmission?: OperatorChoice;
  readonly window?: number;
  readonly tolerance?: Tolerance;
  readonly maxIterations?: number;
  /** The calling thread is one of them. */
  readonly threads: number;
}

/** The problem with every choice made. Unless it had functions, solving it gives the same bits. */
export interface Settings {
  readonly parameters: Readonly<Record<string, number | string>>;
  readonly equation: {
    readonly kind: 'schrodinger';
    readonly kinetic: number;
    readonly potential: number | string;
    readonly nonlinearity?: number | string;
  };
  readonly domain: {
    readonly x: { readonly from: number; readonly to: number; readonly cells: number };
    readonly boundary:
      'periodic' | { readonly left: OperatorChoice; readonly right: OperatorChoice };
  };
  readonly initial: number | string;
  readonly time: { readonly end: number; readonly step: number };
  readonly scheme: { readonly space: keyof typeof massCouplings; readonly time: TimeScheme };
  readonly solver: SolverSettings;
  readonly output: { readonly every: number };
}
