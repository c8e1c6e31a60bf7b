// Reduces stored states, which may be far larger than the memory, to what a figure can show.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { nodeCount } from '../../equations/grid.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { raisePeaks } from '../../numerics/peaks.js';
import { modulusOf } from '../../numerics/tensor-lines.js';
import { binCount, binWidth } from '../../subdomains/film.js';
import { componentCount } from '../describe/geometries.js';
import { StoredNpy } from '../files/npy.js';
import { FILES } from '../files/output-folder.js';
import { sizeOf } from '../run/plan.js';
import { gridOf, type StoredRun } from './stored-run.js';
import { spreadIndices } from './thinning.js';

export interface StoredState {
  readonly time: number;
  readonly nodes: number;
  /** The nodes `from` up to but not including `to`; see `StoredNpy.pieces`. */
  pieces(from: number, to: number): ReturnType<StoredNpy['pieces']>;
  /** If it has several, its own values are their norm. */
  readonly components?: readonly StoredState[];
}

/** For each bin, the least and the greatest value. */
export interface Envelope {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

function stateIn(file: StoredNpy, row: number, time: number, nodes: number): StoredState {
  return { time, nodes, pieces: (from, to) => file.pieces(row * nodes + from, row * nodes + to) };
}

/** The nodes that are read at once, where each has several values. */
const NODES_IN_PIECE = 2 ** 14;

function stateOfComponents(
  file: StoredNpy,
  row: number,
  time: number,
  nodes: number,
  count: number,
): StoredState {
  const reduced = (reduce: (values: ComplexArray) => ComplexArray): StoredState => ({
    ...{ time, nodes },
    *pieces(from, to) {
      for (let first = from; first < to; first += NODES_IN_PIECE) {
        const [start, end] = [first, Math.min(first + NODES_IN_PIECE, to)].map(
          (node) => count * (row * nodes + node),
        );
        yield [reduce(file.read(start, end)), first - from];
      }
    },
  });
  const pickers = Array.from(
    { length: count },
    (_, one) => (values: ComplexArray) => values.filter((_part, at) => (at >> 1) % count === one),
  );
  return {
    ...reduced((values) => modulusOf(pickers.map((pick) => pick(values)))),
    components: pickers.map(reduced),
  };
}

/** Each component with its symbol, such as u₁, and what tells its figure from the others. */
export function namedComponents(
  state: StoredState,
): [state: StoredState, symbol: string, suffix: string][] {
  const subscript = (count: number): string =>
    String(count).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]);
  const named = state.components?.map((one, index): [StoredState, string, string] => [
    one,
    `u${subscript(index + 1)}`,
    `-${index + 1}`,
  ]);
  return named ?? [[state, 'u', '']];
}

function openStates(
  { folder }: StoredRun,
  name: string,
  shape: readonly number[],
): StoredNpy | undefined {
  const path = join(folder, name);
  if (!existsSync(path)) return undefined;
  const file = new StoredNpy(path, 'complex128');
  if (file.shape.slice(-shape.length).join() === shape.join()) return file;
  throw new Error(`${path} is not on the grid that ${FILES.summary} names.`);
}

/** At most so many, with the first and the last. If the snapshots are gone, the final state. */
export function storedStates(
  run: StoredRun,
  most: number,
  shape: readonly number[] = [nodeCount(gridOf(run.summary))],
): StoredState[] {
  const nodes = sizeOf(shape);
  const timesPath = join(run.folder, FILES.times);
  const count = componentCount(run.summary.settings);
  const stored = count === undefined ? shape : [...shape, count];
  const stateAt = (file: StoredNpy, row: number, time: number): StoredState =>
    count === undefined
      ? stateIn(file, row, time, nodes)
      : stateOfComponents(file, row, time, nodes, count);
  const snapshots = openStates(run, FILES.snapshots, stored);
  if (!snapshots || !existsSync(timesPath)) {
    const final = openStates(run, FILES.final, stored);
    return final ? [stateAt(final, 0, run.summary.time)] : [];
  }
  const times = new StoredNpy(timesPath, 'float64');
  // A run that is under way may have written one and not yet the other.
  const rows = Math.min(snapshots.shape[0], times.shape[0]);
  return spreadIndices(rows, most).map((row) =>
    stateAt(snapshots, row, times.read(row, row + 1)[0]),
  );
}

/** As a frame of the run would have it. */
export function peaksOf(state: StoredState): Float64Array {
  const bins = { width: binWidth(state.nodes), peaks: new Float64Array(binCount(state.nodes)) };
  for (const [values, offset] of state.pieces(0, state.nodes)) raisePeaks(bins, values, offset);
  return bins.peaks;
}

function widen(
  { low, high }: Envelope,
  bin: number,
  values: Float64Array,
  [from, to]: readonly number[],
): void {
  let least = low[bin];
  let greatest = high[bin];
  for (let at = from; at < to; at += 2) {
    const value = values[at];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  low[bin] = least;
  high[bin] = greatest;
}

/** Of the real and the imaginary part. Samples would alias a wave that is shorter than a bin. */
export function envelopesOf(state: StoredState, from: number, to: number): Envelope[] {
  const width = binWidth(to - from);
  const filled = (value: number): Float64Array => new Float64Array(binCount(to - from)).fill(value);
  const parts = [0, 1].map(() => ({ low: filled(Infinity), high: filled(-Infinity) }));
  for (const [values, offset] of state.pieces(from, to)) {
    for (let at = 0, bin = Math.floor(offset / width); at < values.length; bin++) {
      const end = Math.min(values.length, 2 * ((bin + 1) * width - offset));
      widen(parts[0], bin, values, [at, end]);
      widen(parts[1], bin, values, [at + 1, end]);
      at = end;
    }
  }
  return parts;
}
