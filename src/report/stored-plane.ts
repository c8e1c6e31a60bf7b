// The axes of a stored run whose states have two. They come from its files, whatever its equation is.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Pair, pairOf } from '../../equations/plane.js';
import { evenPartition } from '../../subdomains/partition.js';
import { StoredNpy } from '../files/npy.js';
import { FILES } from '../files/output-folder.js';
import { type AnySettings, subdomainCounts } from '../plan/settings.js';
import type { MapAxis, MapPlane } from './content.js';
import type { StoredRun } from './stored-run.js';

const NAMES = ['x', 'y'] as const;

/** Along an axis. More would hide the wave. */
const MOST_CUTS = 32;

interface StoredAxis {
  readonly first: number;
  readonly spacing: number;
  readonly cuts: readonly number[];
}

export interface StoredPlane {
  readonly shape: Pair<number>;
  readonly axes: Pair<StoredAxis>;
}

function hasTwoAxes({ folder, summary }: StoredRun): boolean {
  const path = join(folder, FILES.snapshots);
  if (!existsSync(path)) return 'y' in summary.settings.domain;
  return new StoredNpy(path, 'complex128').shape.length === 3;
}

function cutsAlong({ domain, solver }: AnySettings, axis: 0 | 1): readonly number[] {
  const { subdomains } = solver;
  if (!('y' in domain) || typeof subdomains !== 'object') return [];
  if ('cuts' in subdomains) return 'x' in subdomains.cuts ? subdomains.cuts[NAMES[axis]] : [];
  const { from, to, cells } = domain[NAMES[axis]];
  const partition = evenPartition(cells, subdomainCounts(solver)[axis]);
  return Array.from(partition.subarray(1, -1), (node) => from + ((to - from) * node) / cells);
}

/** Nothing for a line. */
export function storedPlane(run: StoredRun): StoredPlane | undefined {
  if (!hasTwoAxes(run)) return undefined;
  const files = pairOf((axis) => new StoredNpy(join(run.folder, FILES[NAMES[axis]]), 'float64'));
  const shape = pairOf((axis) => files[axis].shape[0]);
  const axes = pairOf((axis): StoredAxis => {
    const [first, second = first + 1] = files[axis].read(0, Math.min(2, shape[axis]));
    return { first, spacing: second - first, cuts: cutsAlong(run.summary.settings, axis) };
  });
  return { shape, axes };
}

function cutsName(all: number, shown: number): string | undefined {
  if (all === 0) return undefined;
  const name = all === 1 ? '1 subdomain cut' : `${all} subdomain cuts`;
  return shown === all ? name : `${shown} of the ${name}`;
}

function mapAxis({ shape, axes }: StoredPlane, axis: 0 | 1, width: number): MapAxis {
  const { first, spacing, cuts } = axes[axis];
  const edge = (node: number): number => first + (node - 0.5) * spacing;
  const bins = Math.ceil(shape[axis] / width);
  const stride = Math.ceil(cuts.length / MOST_CUTS);
  return {
    label: NAMES[axis],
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
