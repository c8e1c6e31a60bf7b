// What an inflow adds to a run, once V has its values.

import { Coefficients } from '../../equations/coefficients.js';
import type { Shares } from '../../equations/inflow.js';
import { InputError } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import { familyOf } from '../../equations/schemes.js';
import type { Sliced } from '../../numerics/sliced.js';
import { stencilScatteringState } from '../../subdomains/stencil/scattering-state.js';
import { entryAndExit, hasScatteringState } from './inflow.js';
import { beamWarnings, planLeads } from './leads.js';
import type { Route, RouteContext } from './route.js';
import { lineScatteringState } from './scattering-state.js';

export interface Injected {
  /** With the scattering state, if that is its start. */
  readonly equation: LineEquation;
  readonly scattering?: Shares;
  readonly warnings: readonly string[];
}

export type Setting = Pick<RouteContext, 'outerEnds' | 'operators' | 'ranks'> & {
  readonly route: Route;
};

function requireFinite({ transmission, reflection }: Shares, { potential }: LineEquation): void {
  if (Number.isFinite(transmission + reflection)) return;
  const reason = 'it makes the scattering state too large for double precision.';
  throw new InputError(potential.key, potential.given, reason);
}

export function* inject(
  equation: LineEquation,
  { outerEnds, operators, ranks, route }: Setting,
): Sliced<Injected> {
  const { inflow } = equation;
  if (!inflow) return { equation, warnings: [] };
  const coefficients = new Coefficients(equation);
  const leads = planLeads(coefficients, inflow, ranks);
  const warnings = beamWarnings(inflow, leads, equation.timeStep);
  if (!hasScatteringState(equation, outerEnds, operators.table)) return { equation, warnings };
  const [, farEnd] = entryAndExit(inflow, outerEnds);
  const [nodes] = route.tableNodes;
  const device = { coefficients, inflow, leads, farEnd, nodes, ranks };
  const { shares, state } =
    familyOf(equation.spaceScheme, equation.timeScheme) === 'line'
      ? yield* lineScatteringState(device)
      : stencilScatteringState(coefficients, inflow, outerEnds);
  requireFinite(shares, equation);
  const { key, given } = equation.initial;
  const initial = state ? { key, given, table: [state] } : equation.initial;
  return { equation: { ...equation, initial }, scattering: shares, warnings };
}
