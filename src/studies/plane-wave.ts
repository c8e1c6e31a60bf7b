// The tool with which an absorbing potential is designed.

import { createSampler } from '../../equations/field.js';
import { readParameters } from '../../equations/formula/parameters.js';
import { InputError } from '../../equations/input-error.js';
import { scatter, type Scattering } from '../../equations/scattering.js';
import { createSchemaKit, section } from '../../equations/schema-kit.js';
import type { Complex } from '../../numerics/complex.js';
import { liveField } from '../plan/equation.js';
import { parseOrRefuse } from '../problem/check.js';

/** With these, the steps in V change a small reflection by less than 0.2%. */
const FEWEST_CELLS = 1000;
const CELLS_IN_RADIAN = 10;

/** Of wavenumber · width. It keeps the work to about a second. */
const MOST_RADIANS = 1e5;

/**
 * The amplitudes that a potential on 0 < x < `width` reflects and transmits, of a wave
 * e^(i `wavenumber` x) from the left. The potential may be complex, and is 0 elsewhere.
 */
export function scatterPlaneWave(layer: {
  readonly potential: number | string | ((x: number) => number | Complex);
  readonly width: number | string;
  readonly wavenumber: number | string;
  /** As in a problem. By default 1. */
  readonly kinetic?: number | string;
}): Scattering {
  const kit = createSchemaKit(readParameters({}).parameters);
  const schema = section({
    potential: kit.field('x'),
    width: kit.positive,
    wavenumber: kit.positive,
    kinetic: kit.positive.default(1),
  });
  const { potential, width, wavenumber, kinetic } = parseOrRefuse(schema, layer);
  const radians = wavenumber * width;
  if (radians > MOST_RADIANS)
    throw new InputError('width', width, `wavenumber · width must not exceed ${MOST_RADIANS}.`);
  const cells = Math.max(FEWEST_CELLS, Math.ceil(CELLS_IN_RADIAN * radians));
  const half = width / cells / 2;
  const centres = { from: half, to: width + half, cells, periodic: false };
  const sample = createSampler(liveField('potential', potential), centres);
  const energy = kinetic * wavenumber ** 2;
  const ratios = sample({ first: 0, last: cells - 1 }).map((value) => value / energy);
  if (!ratios.every(Number.isFinite))
    throw new InputError('wavenumber', wavenumber, 'it is too small beside the potential.');
  return scatter(ratios, radians / cells);
}
