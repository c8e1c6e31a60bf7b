// The largest |u|² in each square bin of a rectangle of nodes. Nodes and bins go column by column.

import { type Bins, raisePeaks } from './peaks.js';
import type { Portion } from './portion.js';

/** The portion may begin and end within a column, which has `inColumn` nodes. */
export function raisePlanePeaks(
  { width, peaks }: Bins,
  inColumn: number,
  { first, values }: Portion,
): void {
  const binsInColumn = Math.ceil(inColumn / width);
  const end = first + values.length / 2;
  for (let column = Math.floor(first / inColumn); column * inColumn < end; column++) {
    const from = Math.max(first, column * inColumn);
    const to = Math.min(end, (column + 1) * inColumn);
    const bins = { width, peaks: peaks.subarray(Math.floor(column / width) * binsInColumn) };
    raisePeaks(bins, values.subarray(2 * (from - first), 2 * (to - first)), from % inColumn);
  }
}
