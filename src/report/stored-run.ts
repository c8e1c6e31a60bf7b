import { type Grid, nodePosition } from '../../equations/grid.js';
import { firstGrid } from '../describe/geometries.js';
import { counted } from '../describe/text.js';
import type { ReportNotes } from '../files/report-notes.js';
import { balancedPartition } from '../plan/refinement.js';
import { type GroundStateSettings, type Settings, subdomainsOf } from '../plan/settings.js';
import type { Summary } from '../run/result.js';
import type { Cuts } from './content.js';

/** More than this would run together. */
const MOST_CUTS = 128;

export type StoredSummary = Omit<Summary, 'settings'> & {
  readonly settings: Settings | GroundStateSettings;
};

export interface StoredRun {
  readonly folder: string;
  readonly summary: StoredSummary;
  readonly notes?: ReportNotes;
}

export function isStationary({ settings }: StoredSummary): boolean {
  return 'groundState' in settings;
}

export function gridOf({ settings }: StoredSummary): Grid {
  return firstGrid(settings);
}

/** Of a state with a symmetry, only the right half is cut. */
function cutPosition(summary: StoredSummary, cut: number): number {
  const { settings } = summary;
  const { subdomains } = settings.solver;
  if (typeof subdomains !== 'number' && 'cuts' in subdomains) return subdomains.cuts[cut - 1];
  const count = subdomainsOf(settings.solver);
  const grid = gridOf(summary);
  if (grid.fine) return nodePosition(grid, balancedPartition(grid, count)[cut]);
  const isHalved =
    'groundState' in settings && ['even', 'odd'].includes(settings.groundState.symmetry);
  const first = isHalved ? grid.cells / 2 : 0;
  return nodePosition(grid, first + Math.floor((cut * (grid.cells - first)) / count));
}

export function cutsOf(summary: StoredSummary): Cuts | undefined {
  const count = subdomainsOf(summary.settings.solver) - 1;
  if (count === 0) return undefined;
  const stride = Math.ceil(count / MOST_CUTS);
  const positions = Array.from({ length: Math.floor(count / stride) }, (_, index) =>
    cutPosition(summary, (index + 1) * stride),
  );
  const all = counted(count, 'subdomain cut');
  return { positions, name: stride === 1 ? all : `one in ${stride} of the ${all}` };
}
