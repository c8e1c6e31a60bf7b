import type { massCouplings } from '../../equations/line.js';
import type { Choice } from '../../equations/schema-kit.js';
import type { interfaceOperators, OperatorChoice } from '../../transmission/registry.js';
import type { interfaceMethods } from '../schwarz/registry.js';
import type { Tolerance } from '../schwarz/residual.js';

export interface SolverSettings {
  readonly method: keyof typeof interfaceMethods | 'single-domain';
  readonly subdomains: number | { readonly cuts: readonly number[] };
  readonly transmission?: Choice<typeof interfaceOperators>;
  readonly window?: number;
  readonly tolerance?: Tolerance;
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
  };
  readonly domain: {
    readonly x: { readonly from: number; readonly to: number; readonly cells: number };
    readonly boundary:
      'periodic' | { readonly left: OperatorChoice; readonly right: OperatorChoice };
  };
  readonly initial: number | string;
  readonly time: { readonly end: number; readonly step: number };
  readonly scheme: { readonly space: keyof typeof massCouplings; readonly time: 'midpoint' };
  readonly solver: SolverSettings;
  readonly output: { readonly every: number };
}
