// Warnings of a layer that is thinner than the run needs.

import { equationInside } from '../../subdomains/line/condition.js';
import type { LayerShape } from '../../transmission/layer.js';
import { type LayerOptions, reflectionsOf, toleranceOf } from '../../transmission/layer-design.js';
import { isPlugin, type OperatorChoice, useOf } from '../../transmission/registry.js';
import type { EndContext } from './route.js';

/** Of the predicted reflection over the tolerance. */
const LARGEST_EXCESS = 10;

/** A resumed run gives the size that it began with, so this covers it too. */
export function warnOfThinLayer(
  given: OperatorChoice,
  planned: OperatorChoice,
  { draft, operators, normal, warn }: EndContext,
): void {
  if (planned.kind !== 'pml' || isPlugin('pml', operators.table)) return;
  // The published rule promises its tolerance for one wavenumber only.
  if ((given.width ?? given.strength) === undefined || given.reflectionConstant) return;
  const layer = planned as OperatorChoice & LayerOptions & LayerShape;
  const node = normal > 0 ? draft.grid.cells : 0;
  const use = useOf(equationInside({ equation: draft }, { node, normal }));
  const reflection = Math.max(...reflectionsOf(layer, layer, use));
  const tolerance = toleranceOf(layer, use);
  if (!(reflection > LARGEST_EXCESS * tolerance)) return;
  warn(
    `the pml at the ${normal > 0 ? 'right' : 'left'} end may reflect ${reflection.toPrecision(1)} of a ` +
      `wave by time.end, and its tolerance is ${tolerance}. Leave its width and strength out, or give ` +
      'the wavenumber of the slowest wave. A resumed run keeps its first layer, so start that anew.',
  );
}
