// The figures of the state itself.

import {
  cellWidth,
  finestGrid,
  finestNode,
  type Grid,
  nodeCount,
  nodePosition,
  placeOf,
} from '../../equations/grid.js';
import { binCount, binWidth, MOST_FRAMES } from '../../subdomains/film.js';
import { geometryOf } from '../describe/geometries.js';
import { brief, counted } from '../describe/text.js';
import { chart } from './blocks.js';
import type { Block, Chart, Density, Point } from './content.js';
import { electronDensity } from './electron-density.js';
import { encodeFrames, type Frames, framesOf, heightOf, timeLabel } from './frames.js';
import { planeFigures } from './plane-figures.js';
import {
  type Envelope,
  envelopesOf,
  namedComponents,
  peaksOf,
  type StoredState,
  storedStates,
} from './snapshots.js';
import { storedPlane } from './stored-plane.js';
import { cutsOf, gridOf, isStationary, type StoredRun } from './stored-run.js';

/** The wave is taken to end where its density falls below this share of its peak. */
const EDGE_OF_WAVE = 1e-5;

/** A picture of fewer snapshots is mostly bands. */
const FEW_SNAPSHOTS = 10;

const DIGITS = 7;

/** The centres of the bins of the nodes `from` up to but not including `to`. */
function binCentres(grid: Grid, from: number, to: number): number[] {
  const width = binWidth(to - from);
  return Array.from({ length: binCount(to - from) }, (_, bin) => {
    const first = from + bin * width;
    const last = Math.min(first + width, to) - 1;
    return grid.from + (cellWidth(grid) * (finestNode(grid, first) + finestNode(grid, last))) / 2;
  });
}

/** The picture has bins of one width, those of the finest cells. Each takes the peaks that it touches. */
function evenedOut(grid: Grid, peaks: Float64Array): Float64Array {
  if (!grid.fine) return peaks;
  const finest = finestGrid(grid);
  const [nodes, width] = [nodeCount(finest), binWidth(nodeCount(finest))];
  const binOf = (node: number): number => {
    const place = Math.round(placeOf(grid, nodePosition(finest, Math.min(node, nodes - 1))));
    return Math.min(Math.floor(place / binWidth(nodeCount(grid))), peaks.length - 1);
  };
  return Float64Array.from({ length: binCount(nodes) }, (_, bin) =>
    Math.max(...peaks.subarray(binOf(bin * width), binOf((bin + 1) * width - 1) + 1)),
  );
}

function densityCaption({ notes, summary }: StoredRun, count: number): string {
  const width = binWidth(nodeCount(gridOf(summary)));
  const isSparse = !notes?.footage && count < FEW_SNAPSHOTS;
  return [
    `${counted(count, notes?.footage ? 'frame' : 'snapshot')}.`,
    ...(width > 1
      ? [`A value is the largest over ${counted(width, 'node')}, so no peak is lost.`]
      : []),
    ...(isSparse
      ? ['This folder holds no frames between them. A smaller output.every gives more.']
      : []),
  ].join(' ');
}

function density(run: StoredRun, { times, peaks }: Frames): Density {
  const grid = gridOf(run.summary);
  const heights = peaks.map(heightOf);
  return {
    kind: 'density',
    caption: densityCaption(run, times.length),
    timeLabel: timeLabel(run),
    times,
    domain: [grid.from, grid.to],
    positions: binCentres(finestGrid(grid), 0, nodeCount(finestGrid(grid))),
    heights,
    codes: encodeFrames(
      peaks.map((row) => evenedOut(grid, row)),
      heights,
    ),
    cuts: cutsOf(run.summary),
  };
}

/** Through both extremes of each bin, the nearer one first. */
function outline({ low, high }: Envelope, positions: readonly number[]): Point[] {
  return positions.flatMap((x, bin) => {
    const isFalling = bin > 0 && low[bin] + high[bin] < low[bin - 1] + high[bin - 1];
    const values = new Set(isFalling ? [high[bin], low[bin]] : [low[bin], high[bin]]);
    return [...values].map((value): Point => [x, Number(value.toPrecision(DIGITS))]);
  });
}

/** The nodes that hold the wave, with a bin to spare on either side. */
function supportOf(peaks: Float64Array, nodes: number): [from: number, to: number] {
  const least = EDGE_OF_WAVE * heightOf(peaks);
  const first = peaks.findIndex((peak) => peak > least);
  const last = peaks.findLastIndex((peak) => peak > least);
  if (first < 0) return [0, nodes];
  const width = binWidth(nodes);
  return [Math.max(0, (first - 1) * width), Math.min(nodes, (last + 2) * width)];
}

function lastState(run: StoredRun, state: StoredState, { times, peaks }: Frames): Chart[] {
  const [from, to] = supportOf(peaks[times.indexOf(state.time)] ?? peaksOf(state), state.nodes);
  const positions = binCentres(gridOf(run.summary), from, to);
  return namedComponents(state).flatMap(([component, symbol, suffix]) => {
    const [re, im] = envelopesOf(component, from, to).map((part) => outline(part, positions));
    return chart({
      id: `last-state${suffix}`,
      title: `Wave function${suffix && ` ${symbol}`} at t = ${brief(state.time)}`,
      caption: `The last snapshot${to - from < state.nodes ? ', in the part of the domain that holds the wave' : ''}.`,
      shape: 'wide',
      x: { label: 'x' },
      y: { label: symbol, includes: [0] },
      series: [
        { name: `Re ${symbol}`, style: 'line', points: re },
        { name: `Im ${symbol}`, style: 'line', points: im },
      ],
    });
  });
}

function stationaryState({ summary }: StoredRun, state: StoredState): Chart[] {
  const positions = binCentres(gridOf(summary), 0, state.nodes);
  const [real] = envelopesOf(state, 0, state.nodes);
  return chart({
    id: 'stationary-state',
    title: 'The state φ(x)',
    shape: 'wide',
    x: { label: 'x' },
    y: { label: 'φ', includes: [0] },
    series: [{ name: '', style: 'line', points: outline(real, positions) }],
    cuts: cutsOf(summary),
  });
}

export function stateFigures(run: StoredRun): Block[] {
  const { length: axes } = geometryOf(run.summary.settings).axes;
  if (axes > 2) return electronDensity(run, axes);
  const plane = storedPlane(run);
  if (plane) return planeFigures(run, plane);
  const states = storedStates(run, MOST_FRAMES + 1);
  const last = states.at(-1);
  if (isStationary(run.summary)) {
    // The way to the state is shown only if snapshots of it were asked for.
    const approach = states.length > 2 ? [density(run, framesOf(run, states, peaksOf))] : [];
    return [...(last ? stationaryState(run, last) : []), ...approach];
  }
  const frames = framesOf(run, states, peaksOf);
  if (frames.times.length === 0) return [];
  return [density(run, frames), ...(last ? lastState(run, last, frames) : [])];
}
