// The energy density of a nonlinear term f(ρ) u is ρ G, with G = ∫₀¹ f(sρ) ds.

import { gaussLegendre, gradedRule, type QuadraturePoint } from '../numerics/quadrature.js';
import type { LiveField } from './field.js';
import { degreeIn } from './formula/analyse.js';

/** This is exact for half-integer powers of ρ up to the seventh, and good to 1e-8 for log ρ. */
const GENERAL_RULE = gradedRule(16);

/** G = Σ weight · f(point · ρ). A polynomial needs few points: the cubic equation, one. */
export function energyRule(nonlinearity: LiveField): readonly QuadraturePoint[] {
  const degree = 'expression' in nonlinearity ? degreeIn(nonlinearity.expression, 'rho') : Infinity;
  const count = Math.floor(degree / 2) + 1;
  return count <= GENERAL_RULE.length ? gaussLegendre(count) : GENERAL_RULE;
}
