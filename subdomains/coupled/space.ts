// The coupled equations once space is discrete:
//
//     U′ + A U = F(U, t),     A = i a B⁻¹ H,     F_n = −i N_n U_n
//
// with the N_n of `equations/local-terms.ts`. B⁻¹ is never formed: (Δt A − d)⁻¹ r = (i a Δt H − d B)⁻¹ B r.

import { Interaction, type LocalTerms, termsWithin } from '../../equations/local-terms.js';
import { type ComplexArray, MINUS_I } from '../../numerics/complex.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { Span, StagedLayout } from '../staged/layout.js';
import type { LocalSystem } from '../staged/port-system.js';
import { stripSystem } from '../staged/strips.js';
import type { State } from '../view.js';
import { applyMass, type RieszLine, type Shift, shiftedRows, shiftedSolver } from './riesz.js';

/** On one subdomain. */
export interface Space {
  system(shift: Shift): Sliced<LocalSystem>;
  force(u: State, t: number, result: State): void;
  /** result = B values. */
  applyMass(values: ComplexArray, result: ComplexArray): void;
}

export function nodalSpace(
  line: RieszLine,
  terms: LocalTerms,
  layout: StagedLayout,
  span: Span,
): Space {
  const interaction = new Interaction(termsWithin(terms, span.first, span.size));
  return {
    *system(shift) {
      if (line.power === 1) return yield* stripSystem(shiftedRows(line, shift), layout, span);
      return { solver: yield* shiftedSolver(line, shift), ports: [] };
    },
    force: (u, t, result) => interaction.apply(u, t, MINUS_I, result),
    applyMass: (values, result) => applyMass(line, values, result),
  };
}
