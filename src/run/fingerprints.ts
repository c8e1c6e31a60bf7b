// What a checkpoint knows of functions and data files, which the settings do not show. The text of a function
// does not show the variables that it uses, so it is tried at some nodes.

import { type Grid, nodePosition } from '../../equations/grid.js';
import { type CheckedField, isMapping } from '../../equations/schema-kit.js';
import { checksumOf } from '../files/checkpoint/checksum.js';
import type { Samples } from '../files/data/samples.js';

const PROBES = 1024;

/** Each node gets one of these times, in steps, and one of these densities. The counts share no factor. */
const PROBE_STEPS = [0, 1, 3, 10, 37, 150, 700, 3000, 17_000, 90_000, 500_000];
const PROBE_DENSITIES = [1, 0.03, 0.4, 7];

/** It steps through y by this fraction, so that the points spread over a rectangle. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

type Callback = Extract<CheckedField, { callback: unknown }>['callback'];

function probe(callback: Callback, grids: readonly Grid[], timeStep: number): string {
  const [x] = grids;
  const y = grids.at(1);
  const step = Number(timeStep.toPrecision(6));
  const values = Array.from({ length: PROBES }, (_, index) => {
    try {
      return callback(
        nodePosition(x, Math.floor(((index + 0.5) * x.cells) / PROBES)),
        step * PROBE_STEPS[index % PROBE_STEPS.length],
        PROBE_DENSITIES[index % PROBE_DENSITIES.length],
        y && nodePosition(y, Math.floor(((index * GOLDEN) % 1) * y.cells)),
      );
    } catch {
      return null;
    }
  });
  return JSON.stringify(values, (_, value: unknown) =>
    typeof value === 'number' ? value.toPrecision(10) : value,
  );
}

function checksumOfField(
  field: unknown,
  grids: readonly Grid[],
  timeStep: number,
): string | undefined {
  if (!isMapping(field)) return undefined;
  if ('callback' in field) return checksumOf(probe(field.callback as Callback, grids, timeStep));
  if ('values' in field) return checksumOf(field.values as Float64Array);
  if (!('samples' in field)) return undefined;
  const { positions, values } = field.samples as Samples;
  return checksumOf(positions ?? '', values);
}

/** By key, a checksum for each of these fields that needs one. */
export function fingerprintsOf(
  fields: Readonly<Record<string, unknown>>,
  grids: readonly Grid[],
  timeStep: number,
): Record<string, string> {
  const entries = Object.entries(fields).flatMap(([key, field]): [string, string][] => {
    const checksum = checksumOfField(field, grids, timeStep);
    return checksum ? [[key, checksum]] : [];
  });
  return Object.fromEntries(entries);
}
