// Wide differences and explicit steps, which hold the whole line.

import { differencesOf } from '../../equations/differences.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { HISTORY_BYTES_PER_VALUE } from '../../numerics/history.js';
import { layoutOf } from '../../subdomains/stencil/layout.js';
import { gridError } from './axes.js';
import type { FamilyPlanner, RouteContext } from './route.js';
import { planStencilEnd } from './stencil-ends.js';
import { checkStep } from './stencil-step.js';
import { refuseDecomposition, wholeLineRoute } from './whole-line-route.js';

/** Complex values for each unknown, beside the factors: states, stages, potentials and copies. */
const ARRAYS = 16;

function refuseCuts(context: RouteContext): void {
  const { spaceScheme, timeScheme } = context.draft;
  if (spaceScheme === 'fd2') {
    const reason = 'subdomains exchange the waveforms of a two-level implicit step.';
    refuseDecomposition(context, ['scheme.time', timeScheme], reason);
  } else {
    const reason = 'its stencil reaches past the one node at which subdomains meet.';
    refuseDecomposition(context, ['scheme.space', spaceScheme], reason);
  }
}

function checkCells({ problem, draft: { grid, spaceScheme } }: RouteContext): void {
  const fewest = 2 * differencesOf(spaceScheme).reach;
  if (grid.cells >= fewest) return;
  throw gridError(problem.domain, `the stencil of ${spaceScheme} needs ${fewest} cells or more.`);
}

function bytesOf({ draft, outerEnds, time }: RouteContext): number {
  const { reach } = differencesOf(draft.spaceScheme);
  const { size, nodes } = layoutOf(draft, outerEnds);
  // The matrix, its factors, and pivoted ones at worst. A ring has twice the band.
  const band = draft.timeScheme === 'rk4' ? 0 : 3 + 7 * reach * (draft.grid.periodic ? 2 : 1);
  const storedRows = 3 * (reach + 1) * (size - nodes);
  const histories = outerEnds.filter(({ kind }) => kind === 'transparent').length;
  return (
    COMPLEX_BYTES * ((ARRAYS + band) * size + storedRows) +
    histories * HISTORY_BYTES_PER_VALUE * time.steps
  );
}

export const stencilFamily: FamilyPlanner = {
  planEnd: planStencilEnd,
  route(context) {
    refuseCuts(context);
    checkCells(context);
    checkStep(context);
    return wholeLineRoute(context, bytesOf(context), async (equation) => {
      const { StencilLine } = await import('../../subdomains/stencil/stencil-line.js');
      return new StencilLine(equation, context.outerEnds);
    });
  },
};
