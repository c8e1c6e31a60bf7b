// Heat maps of one state on a rectangle: its real part, and its phase.

import { BLANK_LEVEL, TOP_LEVEL } from './density-code.js';
import type { HeatMap } from './content.js';
import type { StoredState } from './snapshots.js';
import { mapPlane, type StoredPlane } from './stored-plane.js';

/** Along the longer axis. A map has about as many pixels. */
const MOST_BINS = 256;

/** Of the largest |u|. Below it, a phase is not shown, as it is mostly that of errors. */
const FAINT = 1e-3;

export interface StateNames {
  readonly id: string;
  readonly symbol: string;
  /** Follows the quantity in a title. */
  readonly moment: string;
}

/** Each bin has the value of its node with the largest |u|. A mean would cancel a short wave. */
function strongest(state: StoredState, { shape }: StoredPlane, width: number): Float64Array {
  const [columns, rows] = shape.map((nodes) => Math.ceil(nodes / width));
  const kept = new Float64Array(2 * columns * rows);
  for (const [values, offset] of state.pieces(0, state.nodes)) {
    for (let at = 0, node = offset; at < values.length; at += 2, node++) {
      const bin =
        Math.floor(node / shape[1] / width) * rows + Math.floor((node % shape[1]) / width);
      const density = values[at] ** 2 + values[at + 1] ** 2;
      if (!(density > kept[2 * bin] ** 2 + kept[2 * bin + 1] ** 2 && density < Infinity)) continue;
      kept[2 * bin] = values[at];
      kept[2 * bin + 1] = values[at + 1];
    }
  }
  return kept;
}

function mapValues<Item>(values: Float64Array, of: (re: number, im: number) => Item): Item[] {
  return Array.from({ length: values.length / 2 }, (_, bin) =>
    of(values[2 * bin], values[2 * bin + 1]),
  );
}

function encode(values: readonly number[], limit: number): string {
  const levels = Int8Array.from(values, (value) =>
    Number.isNaN(value) ? BLANK_LEVEL : Math.round((TOP_LEVEL * value) / limit),
  );
  return Buffer.from(levels.buffer).toString('base64');
}

/** A real state has no map of its phase. */
export function stateMaps(state: StoredState, plane: StoredPlane, names: StateNames): HeatMap[] {
  const { id, symbol, moment } = names;
  const width = Math.ceil(Math.max(...plane.shape) / MOST_BINS);
  const values = strongest(state, plane, width);
  const limit = mapValues(values, Math.hypot).reduce((one, other) => Math.max(one, other)) || 1;
  const isReal = values.every((value, at) => at % 2 === 0 || value === 0);
  const common = { kind: 'heat-map', ...mapPlane(plane, width) } as const;
  const label = isReal ? symbol : `Re ${symbol}`;
  const realParts = mapValues(values, (re) => re);
  const real: HeatMap = {
    ...{ ...common, id, label, limit },
    title: `${label}${moment}`,
    caption:
      width > 1
        ? `Of each ${width} × ${width} nodes, the one with the largest |${symbol}|. A shorter wave shows false fringes.`
        : undefined,
    palette: 'signed',
    levels: encode(realParts, limit),
  };
  if (isReal) return [real];
  const phases = mapValues(values, (re, im) =>
    Math.hypot(re, im) > FAINT * limit ? Math.atan2(im, re) : NaN,
  );
  const phase: HeatMap = {
    ...common,
    id: `${id}-phase`,
    title: `Phase of ${symbol}${moment}`,
    caption: `It is blank where |${symbol}| is below ${FAINT} of its peak.`,
    label: 'radians',
    limit: Math.PI,
    palette: 'cyclic',
    levels: encode(phases, Math.PI),
  };
  return [real, phase];
}
