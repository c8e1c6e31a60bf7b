// The axes of a stored run whose states have two.

import { join } from 'node:path';
import { type Pair, pairOf } from '../../equations/plane.js';
import { evenPartition } from '../../subdomains/partition.js';
import { geometryOf } from '../describe/geometries.js';
import { StoredNpy } from '../files/npy.js';
import { FILES } from '../files/output-folder.js';
import { type AnySettings, subdomainCounts } from '../plan/settings.js';
import type { MapAxis, MapPlane } from './content.js';
import type { StoredRun } from './stored-run.js';

/** Of the files. */
const NAMES = ['x', 'y'] as const;

/** Along an axis. More would hide the wave. */
const MOST_CUTS = 32;

interface StoredAxis {
  readonly label: string;
  readonly first: number;
  readonly spacing: number;
  readonly cuts: readonly number[];
}

export interface StoredPlane {
  readonly shape: Pair<number>;
  readonly axes: Pair<StoredAxis>;
}

/** Subdomains that have no nodes of their own are cut evenly, whatever the nodes are. */
function cutsAlong(settings: AnySettings, axis: 0 | 1, spacing: number): readonly number[] {
  const { subdomains } = settings.solver;
  if (typeof subdomains === 'object' && 'cuts' in subdomains)
    return 'x' in subdomains.cuts ? subdomains.cuts[NAMES[axis]] : [subdomains.cuts, []][axis];
  const { axes, writtenOnly } = geometryOf(settings);
  const { to, cells } = axes[axis];
  const count = subdomainCounts(settings.solver).at(axis) ?? 1;
  const nodes = writtenOnly
    ? Array.from({ length: count + 1 }, (_, cut) => (cut * cells) / count)
    : [...evenPartition(cells, count)];
  return nodes.slice(1, -1).map((node) => to - (cells - node) * spacing);
}

/** Nothing for a line. */
export function storedPlane(run: StoredRun): StoredPlane | undefined {
  const labels = geometryOf(run.summary.settings).axes.map(({ label }) => label);
  if (labels.length !== 2) return undefined;
  const files = pairOf((axis) => new StoredNpy(join(run.folder, FILES[NAMES[axis]]), 'float64'));
  const shape = pairOf((axis) => files[axis].shape[0]);
  const axes = pairOf((axis): StoredAxis => {
    const [first, last] = [0, shape[axis] - 1].map((node) => files[axis].read(node, node + 1)[0]);
    const spacing = shape[axis] > 1 ? (last - first) / (shape[axis] - 1) : 1;
    return {
      first,
      spacing,
      label: labels[axis],
      cuts: cutsAlong(run.summary.settings, axis, spacing),
    };
  });
  return { shape, axes };
}

function cutsName(all: number, shown: number): string | undefined {
  if (all === 0) return undefined;
  const name = all === 1 ? '1 subdomain cut' : `${all} subdomain cuts`;
  return shown === all ? name : `${shown} of the ${name}`;
}

function mapAxis({ shape, axes }: StoredPlane, axis: 0 | 1, width: number): MapAxis {
  const { label, first, spacing, cuts } = axes[axis];
  const edge = (node: number): number => first + (node - 0.5) * spacing;
  const bins = Math.ceil(shape[axis] / width);
  const stride = Math.ceil(cuts.length / MOST_CUTS);
  return {
    label,
    domain: [edge(0), edge(shape[axis])],
    bins,
    end: edge(bins * width),
    cuts: cuts.filter((_, index) => (index + 1) % stride === 0),
  };
}

/** For square bins of so many nodes along a side. */
export function mapPlane(plane: StoredPlane, width: number): MapPlane {
  const [x, y] = pairOf((axis) => mapAxis(plane, axis, width));
  const all = plane.axes[0].cuts.length + plane.axes[1].cuts.length;
  return { x, y, cutsName: cutsName(all, x.cuts.length + y.cuts.length) };
}
