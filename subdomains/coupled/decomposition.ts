// Coupled equations on a line, as a staged scheme.

import type { LiveField } from '../../equations/field.js';
import type { Grid } from '../../equations/grid.js';
import type { LocalTerms } from '../../equations/local-terms.js';
import type { Span, StagedDecomposition, Staging } from '../staged/layout.js';
import { type StagedBuilder, stagedBuilder } from '../staged/solver.js';
import { GalerkinSpace } from './galerkin-space.js';
import { integrators } from './integrators.js';
import { LegendreCells } from './legendre.js';
import type { RieszLine } from './riesz.js';
import { nodalSpace, type Space } from './space.js';

export interface CoupledEquation {
  readonly kinetic: number;
  readonly terms: LocalTerms;
  readonly steepening?: LiveField;
  readonly space: RieszLine | { readonly grid: Grid; readonly degree: number };
  readonly timeScheme: keyof typeof integrators;
}

export type CoupledDecomposition = StagedDecomposition<'coupled', CoupledEquation>;

/** `inCell` is the count of unknowns in a cell. */
export function coupledStaging(
  timeScheme: CoupledEquation['timeScheme'],
  components: number,
  inCell: number,
): Staging {
  const stages = integrators[timeScheme].stages.map((matrices) =>
    Array.from({ length: components }, () => matrices).flat(),
  );
  return { stages, isImplicit: false, width: inCell, halo: inCell };
}

function spaceOn({ equation, layout }: CoupledDecomposition, span: Span): Space {
  const { space } = equation;
  return 'degree' in space
    ? new GalerkinSpace(new LegendreCells(space.grid, space.degree), equation, layout, span)
    : nodalSpace(space, equation.terms, layout, span);
}

export function coupledBuilder(decomposition: CoupledDecomposition): StagedBuilder {
  const { equation, outline, start } = decomposition;
  const setting = { kinetic: equation.kinetic, time: outline.time, components: start.length };
  const Integrator = integrators[equation.timeScheme];
  return stagedBuilder(
    decomposition,
    (span) =>
      new Integrator({ ...setting, space: spaceOn(decomposition, span), unknowns: span.size }),
  );
}
