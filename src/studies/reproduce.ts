import { planProblem } from '../plan/kinds.js';
import { applyOverride } from '../problem/overrides.js';
import { execute } from '../run/execute.js';
import type { Status, Summary } from '../run/result.js';
import { multilevelTables } from './multilevel-tables.js';
import { interfaceTables, type PublishedRow } from './published-tables.js';

export const publishedTables = { ...interfaceTables, ...multilevelTables };

export interface ReproducedRow extends Pick<Summary, 'flowSteps' | 'levels'> {
  readonly label: string;
  readonly paper: string;
  readonly iterations: number;
  readonly status: Status;
  readonly cells: number;
  readonly seconds: number;
}

export interface ReproduceOptions {
  /** On the paper's grid. Counts depend little on it. */
  readonly full?: boolean;
  /** As `--set` takes them. */
  readonly overrides?: readonly string[];
}

/** A row that does not converge is a result like any other, and says so in its status. */
export async function reproduceRow(
  row: PublishedRow,
  { full = false, overrides = [] }: ReproduceOptions = {},
): Promise<ReproducedRow> {
  const problem = overrides.reduce<unknown>(
    applyOverride,
    row.problem(row.cells[full ? 'full' : 'coarse']),
  );
  const { summary } = await execute(await planProblem(problem), { allowUnconverged: true });
  const { iterations, status, settings, seconds, flowSteps, levels } = summary;
  return {
    label: row.label,
    paper: row.paper,
    iterations,
    status,
    cells: settings.domain.x.cells,
    seconds: seconds.total,
    ...(flowSteps === undefined ? {} : { flowSteps }),
    ...(levels ? { levels } : {}),
  };
}
