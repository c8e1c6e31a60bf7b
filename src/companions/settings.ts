import type { Axis } from '../plan/refinement.js';
import type { Settings, SolverSettings } from '../plan/settings.js';

/** A choice with its options. */
export interface Named {
  readonly kind: string;
}

/** The problem with every choice made. A choice with no options is its bare name. */
export interface CompanionSettings extends Pick<Settings, 'parameters' | 'time' | 'output'> {
  readonly equation: {
    readonly kind: 'schrodinger' | 'coupled' | 'nonlocal' | 'klein-gordon' | 'dirac' | 'fractional';
    readonly potential?: unknown;
    readonly nonlinearity?: unknown;
  };
  readonly domain: {
    readonly x: Axis;
    readonly y?: Axis;
    readonly boundary: string | Named;
    readonly inflow?: undefined;
  };
  /** A list, if the state has a last axis for its components. */
  readonly initial: unknown;
  readonly scheme: { readonly space: string | Named; readonly time: string };
  readonly solver: SolverSettings & { readonly preconditioner?: 'fourier' | 'none' };
}
