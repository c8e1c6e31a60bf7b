// What limits on the step need to know of the start, from a sample of the nodes. A data file or a
// function has no values yet, and counts as zero.

import { compileField, type Field } from '../../equations/field.js';
import type { Instant } from '../../equations/formula/compile.js';
import { cellWidth, nodePosition } from '../../equations/grid.js';
import { type LineEquation, timeDependentPotential } from '../../equations/line.js';
import { LEAST_DENSITY } from '../../equations/nonlinear-step.js';
import { type ComplexArray, complexArray, interleaved } from '../../numerics/complex.js';

const MOST_NODES = 4096;

/** At which a potential that depends on t is tried. */
const TIMES = 17;

export interface StartSurvey {
  /** Of Re (V + f). */
  readonly least: number;
  readonly most: number;
  /** The largest −Im (V + f), or 0. */
  readonly loss: number;
  /** Of |f|. */
  readonly nonlinear: number;
  /** The mean of a k² + |V + f| over the wave. It is NaN if the wave is unknown, or zero. */
  readonly frequency: number;
  /** The larger |u|² of the two ends, over the peak. Likewise. */
  readonly endDensity: number;
}

/** A value that is not finite counts as zero, and is refused when the run starts. */
function sample(field: Field | undefined, points: Float64Array, instant: Instant): ComplexArray {
  const values = complexArray(points.length);
  if (field && 'expression' in field) compileField(field)(points, instant, interleaved(values));
  return values.map((value) => (Number.isFinite(value) ? value : 0));
}

function densityOf(u: ComplexArray): Float64Array {
  return new Float64Array(u.length / 2).map((_, at) => u[2 * at] ** 2 + u[2 * at + 1] ** 2);
}

function rangeOf(
  draft: LineEquation,
  points: Float64Array,
  nonlinear: ComplexArray,
): Pick<StartSurvey, 'least' | 'most' | 'loss'> {
  const times = timeDependentPotential(draft) ? TIMES : 1;
  let least = Infinity;
  let most = -Infinity;
  let loss = 0;
  for (let index = 0; index < times; index++) {
    const t = (draft.time.end * index) / (TIMES - 1);
    const potential = sample(draft.potential, points, { t });
    for (let at = 0; at < potential.length; at += 2) {
      least = Math.min(least, potential[at] + nonlinear[at]);
      most = Math.max(most, potential[at] + nonlinear[at]);
      loss = Math.max(loss, -potential[at + 1] - nonlinear[at + 1]);
    }
  }
  return { least, most, loss };
}

function frequencyOf(
  draft: LineEquation,
  points: Float64Array,
  u: ComplexArray,
  nonlinear: ComplexArray,
): number {
  const width = cellWidth(draft.grid);
  const shifted = points.map((x) => Math.min(x + width, draft.grid.to));
  const beside = sample(draft.initial, shifted, { t: 0 });
  const rises = densityOf(beside.map((value, at) => value - u[at]));
  const potential = sample(draft.potential, points, { t: 0 });
  let weighted = 0;
  let total = 0;
  densityOf(u).forEach((density, index) => {
    weighted += (draft.kinetic * rises[index]) / width ** 2;
    weighted += Math.abs(potential[2 * index] + nonlinear[2 * index]) * density;
    total += density;
  });
  return weighted / total;
}

export function surveyStart(draft: LineEquation): StartSurvey {
  const { grid } = draft;
  const count = Math.min(grid.cells, MOST_NODES);
  const points = new Float64Array(count + 1).map((_, index) =>
    nodePosition(grid, Math.round((index * grid.cells) / count)),
  );
  const u = sample(draft.initial, points, { t: 0 });
  const rho = densityOf(u);
  const nonlinear = sample(draft.nonlinearity, points, {
    t: 0,
    rho: rho.map((density) => density + LEAST_DENSITY),
  });
  return {
    ...rangeOf(draft, points, nonlinear),
    nonlinear: Math.sqrt(Math.max(...densityOf(nonlinear))),
    frequency: frequencyOf(draft, points, u, nonlinear),
    endDensity: Math.max(rho[0], rho[count]) / Math.max(...rho),
  };
}
