import type { Nucleus } from '../../equations/many-body.js';
import type { BasisChoice } from '../../subdomains/galerkin/basis.js';
import type { Settings, SolverSettings } from '../plan/settings.js';

interface Common extends Pick<Settings, 'parameters' | 'output'> {
  readonly equation: {
    readonly kind: 'many-body';
    readonly electrons: number;
    readonly nuclei: readonly Nucleus[];
    readonly softening: number;
    readonly repulsion: number;
    readonly kinetic: number;
    readonly potential: number | string;
    readonly symmetry: 'none' | 'symmetric' | 'antisymmetric' | 'singlet' | 'triplet';
    readonly laser?: {
      readonly field: number | string | readonly (number | string)[];
      readonly ionisationRadius?: number;
    };
    readonly nonlinearity?: undefined;
  };
  readonly domain: Pick<Settings['domain'], 'x'> & {
    readonly boundary: 'robin';
    readonly inflow?: undefined;
  };
  readonly initial?: number | string;
  readonly scheme: {
    readonly space: 'galerkin';
    readonly basis: BasisChoice | readonly BasisChoice[];
    readonly time: 'midpoint' | 'backward-euler';
  };
  /** `subdomains` has the count of intervals for each electron. */
  readonly solver: Omit<SolverSettings, 'subdomains'> & { readonly subdomains: readonly number[] };
}

/** The problem with every choice made. */
export type ManyBodySettings = Common &
  (
    | { readonly time: Settings['time'] & { readonly imaginary: boolean } }
    | { readonly groundState: Readonly<Record<'step' | 'tolerance' | 'maxSteps', number>> }
  );
