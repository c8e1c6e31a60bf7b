// The ground state of a rectangle as the start of a run in real time.

import type { Field } from '../../../equations/field.js';
import { InputError, show } from '../../../equations/input-error.js';
import type { OperatorChoice } from '../../../transmission/registry.js';
import type { Pacer } from '../../../workers/pacer.js';
import type { Ranks } from '../../../workers/ranks.js';
import { liveField } from '../../plan/equation.js';
import { reworded } from '../../plan/prepared-state.js';
import type { PreparedSettings } from '../../plan/settings.js';
import { OWN_KEYS } from '../../plan/stationary-equation.js';
import { describeState } from '../../describe/equation.js';
import type { Advance } from '../../run/evolution.js';
import { isFailure, SolveError } from '../../run/failure.js';
import type { Started } from '../../run/plan.js';
import type { CheckedPlane } from '../schema.js';
import { StationaryPlaneRoute } from './route.js';
import type { CheckedPlaneGroundState } from './schema.js';

type WantedState = Extract<CheckedPlane['initial'], { kind: 'ground-state' }>;

type Prepared = { readonly initial: Field } & Pick<Started, 'findings' | 'warnings'>;

/** A side that absorbs expects u = 0 at the start, so the state has a wall there. */
function sideFor({ kind }: OperatorChoice): { kind: 'dirichlet' | 'neumann' | 'periodic' } {
  return { kind: kind === 'neumann' || kind === 'periodic' ? kind : 'dirichlet' };
}

function stationaryProblem(
  { parameters, equation, domain, scheme, solver }: CheckedPlane,
  { potential, nonlinearity, mass, state, symmetry, tolerance }: WantedState,
): CheckedPlaneGroundState {
  const { x, y, boundary: given } = domain;
  const [left, right, bottom, top] = (['left', 'right', 'bottom', 'top'] as const).map((name) =>
    sideFor('kind' in given ? given : given[name]),
  );
  return {
    parameters,
    equation: {
      kind: equation.kind,
      kinetic: equation.kinetic,
      potential: potential ?? equation.potential,
      nonlinearity: nonlinearity === 'none' ? undefined : (nonlinearity ?? equation.nonlinearity),
    },
    domain: { x, y, boundary: { left, right, bottom, top } },
    groundState: { mass, state, symmetry, tolerance },
    scheme: { space: scheme.space, time: { kind: 'backward-euler' } },
    solver: {
      method: { kind: 'direct' },
      tolerance: { relative: 1e-10, absolute: 0 },
      threads: solver.threads === 1 ? 1 : undefined,
    },
    output: {},
  };
}

/** What is not given for the state is taken from the equation, as its real part at t = 0. */
class PlanePreparation {
  readonly route: StationaryPlaneRoute;
  readonly settings: PreparedSettings;
  /** By key, for the fingerprints. */
  readonly fields: Record<string, WantedState['potential']>;

  constructor(problem: CheckedPlane, wanted: WantedState, ranks: Ranks) {
    if (problem.equation.vectorPotential) {
      const reason = 'no ground state is found under an equation.vectorPotential. Give a formula.';
      throw new InputError('initial', wanted.kind, reason);
    }
    if (problem.domain.inflow) {
      const reason =
        'on a rectangle it cannot meet a domain.inflow. Give a formula, or scattering-state.';
      throw new InputError('initial', wanted.kind, reason);
    }
    const { potential, nonlinearity, ...state } = wanted;
    const keys = {
      potential: potential ? 'initial.potential' : OWN_KEYS.potential,
      nonlinearity: nonlinearity ? 'initial.nonlinearity' : OWN_KEYS.nonlinearity,
      state: 'initial',
    };
    const term = nonlinearity === 'none' ? undefined : nonlinearity;
    this.route = new StationaryPlaneRoute(
      stationaryProblem(problem, wanted),
      ranks,
      () => undefined,
      keys,
    );
    this.fields = { 'initial.potential': potential, 'initial.nonlinearity': term };
    this.settings = {
      ...state,
      ...(potential && { potential: this.route.potential.given }),
      ...(nonlinearity && {
        nonlinearity: term ? liveField(keys.nonlinearity, term).given : 'none',
      }),
    };
  }

  get description(): string {
    const { potential, nonlinearity } = this.settings;
    const own = Object.entries({ V: potential, f: nonlinearity }).flatMap(([name, given]) =>
      given === undefined ? [] : `${name} = ${show(given)}`,
    );
    return [describeState(this.settings), ...own].join(', ');
  }

  async prepare(pacer: Pacer): Promise<Prepared> {
    const { evolution } = await this.route.begin(pacer);
    try {
      let advance: Advance = { level: 0 };
      while (!advance.isLast) advance = await evolution.advance(Infinity, () => Promise.resolve());
      const { stop, warnings = [] } = advance;
      if (isFailure(stop)) throw new SolveError({ ...stop, reason: reworded(stop.reason) });
      const { energy, stationary } = await evolution.observe();
      return {
        initial: evolution.wholeState,
        findings: { initialState: stationary && { energy, ...stationary } },
        warnings: [...(stop ? [stop.reason] : []), ...warnings].map(reworded),
      };
    } finally {
      await evolution.close();
    }
  }
}

export function planPreparation(problem: CheckedPlane, ranks: Ranks): PlanePreparation | undefined {
  const { initial } = problem;
  const isWanted = 'kind' in initial && initial.kind === 'ground-state';
  return isWanted ? new PlanePreparation(problem, initial, ranks) : undefined;
}
