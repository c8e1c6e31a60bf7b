import type { Given } from '../../equations/field.js';
import type { Inflow } from '../../equations/inflow.js';
import type { LineEquation, massCouplings } from '../../equations/line.js';
import type { SpaceScheme, TimeScheme } from '../../equations/schemes.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { CompanionSettings } from '../companions/settings.js';
import type { ManyBodySettings } from '../many-body/settings.js';
import type { CheckedProblem } from '../problem/schema.js';
import type { Tolerance } from '../schwarz/residual.js';
import type { LaserSettings } from './laser.js';
import type { Levels } from './levels.js';
import { type Axis, axisOf } from './refinement.js';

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
  readonly levels?: number | Levels;
  readonly tolerance?: Tolerance;
  readonly maxIterations?: number;
  /** Of each rank. The calling thread is one of them. */
  readonly threads: number;
}

export interface PlaneSolverSettings extends Omit<SolverSettings, 'subdomains'> {
  readonly subdomains:
    | readonly [x: number, y: number]
    | { readonly cuts: Readonly<Record<'x' | 'y', readonly number[]>> };
}

export type AnySolverSettings =
  SolverSettings | PlaneSolverSettings | ManyBodySettings['solver'] | PolarSettings['solver'];

/** Along each axis. */
export function subdomainCounts({
  subdomains,
}: Pick<AnySolverSettings, 'subdomains'>): readonly number[] {
  if (typeof subdomains === 'number') return [subdomains];
  if (!('cuts' in subdomains)) return subdomains;
  const { cuts } = subdomains;
  return ('x' in cuts ? [cuts.x, cuts.y] : [cuts]).map(({ length }) => length + 1);
}

export function subdomainsOf(solver: Pick<AnySolverSettings, 'subdomains'>): number {
  return subdomainCounts(solver).reduce((product, count) => product * count);
}

/** Which stationary state is wanted. */
export interface StateSettings {
  readonly mass: number;
  readonly state: number;
  readonly symmetry: 'none' | 'even' | 'odd';
  /** Left out if it is the usual one, which allows for rounding. */
  readonly tolerance?: number;
}

export interface PreparedSettings extends StateSettings {
  readonly kind: 'ground-state';
  readonly potential?: Given;
  readonly nonlinearity?: number | string;
}

/** The problem with every choice made. Unless it had functions, solving it gives the same bits. */
export interface Settings {
  readonly parameters: Readonly<Record<string, number | string>>;
  readonly equation: {
    readonly kind: 'schrodinger';
    readonly kinetic: number;
    readonly potential: Given;
    readonly nonlinearity?: number | string;
    readonly advection?: number | string;
    readonly laser?: LaserSettings;
    /** On a rectangle only. */
    readonly vectorPotential?: Readonly<Record<'x' | 'y', number | string>>;
  };
  readonly domain: {
    readonly x: Axis;
    readonly boundary:
      'periodic' | { readonly left: OperatorChoice; readonly right: OperatorChoice };
    readonly inflow?: Omit<Inflow, 'isSettled'> & { readonly mode?: number };
  };
  readonly initial: Given | PreparedSettings;
  readonly time: { readonly end: number; readonly step: number };
  readonly scheme: {
    readonly space: SpaceScheme;
    readonly time: TimeScheme;
    readonly carrier?: number;
  };
  readonly solver: SolverSettings;
  readonly output: {
    readonly every: number;
    readonly hdf5?: boolean;
    readonly vtk?: boolean;
    readonly checkpoint?: number | false;
  };
}

/** The same for a stationary problem. */
export interface GroundStateSettings extends Omit<Settings, 'initial' | 'time' | 'scheme'> {
  readonly initial?: Given;
  readonly groundState: StateSettings & { readonly step?: number; readonly maxSteps: number };
  readonly scheme: {
    readonly space: keyof typeof massCouplings;
    readonly time: 'backward-euler' | 'midpoint';
  };
}

/** The settings of a line, for a rectangle. A periodic side has the kind `periodic`. */
export type OnPlane<Line> = Omit<Line, 'domain' | 'solver'> & {
  readonly domain: Pick<Settings['domain'], 'x' | 'inflow'> & {
    readonly y: Axis;
    readonly boundary: Readonly<Record<'left' | 'right' | 'bottom' | 'top', OperatorChoice>>;
  };
  readonly solver: PlaneSolverSettings;
};

/** On a disc or an annulus. */
export type PolarSettings = Omit<Settings, 'domain' | 'solver'> & {
  readonly domain: {
    readonly r: Axis;
    readonly theta: { readonly cells: number };
    readonly boundary: OperatorChoice;
    readonly inner?: OperatorChoice;
    readonly inflow?: undefined;
  };
  readonly solver: Omit<SolverSettings, 'subdomains'> & {
    readonly subdomains:
      readonly [rings: number, sectors: number] | { readonly cuts: readonly number[] };
  };
};

/** That of the first index of a state. */
export function firstAxis(domain: AnySettings['domain']): Axis {
  return 'r' in domain ? domain.r : domain.x;
}

export type AnySettings =
  | PolarSettings
  | Settings
  | GroundStateSettings
  | OnPlane<Settings>
  | OnPlane<GroundStateSettings>
  | ManyBodySettings
  | CompanionSettings;

export function recordOutput(
  { output }: Pick<CheckedProblem, 'output'>,
  steps: number,
): Settings['output'] {
  const { every = steps, hdf5, vtk, checkpoint } = output;
  return {
    every,
    ...(hdf5 ? { hdf5 } : {}),
    ...(vtk ? { vtk } : {}),
    ...(checkpoint === undefined ? {} : { checkpoint }),
  };
}

export function recordSpace(
  { parameters, equation: { kind } }: Pick<CheckedProblem, 'parameters' | 'equation'>,
  draft: Pick<LineEquation, 'grid' | 'kinetic' | 'potential' | 'nonlinearity'>,
  ends: readonly OperatorChoice[],
): Pick<Settings, 'parameters' | 'equation' | 'domain'> {
  const { grid, kinetic, potential } = draft;
  const nonlinearity = draft.nonlinearity && { nonlinearity: draft.nonlinearity.given };
  return {
    parameters,
    equation: { kind, kinetic, potential: potential.given, ...nonlinearity },
    domain: {
      x: axisOf(grid),
      boundary: ends.length === 0 ? 'periodic' : { left: ends[0], right: ends[1] },
    },
  };
}
