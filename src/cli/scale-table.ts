// The table that `scale` prints.

import { PHASES } from '../studies/cost-model.js';
import type { ScalingRow } from '../studies/scaling-table.js';
import { counted, table } from '../describe/text.js';

const HEADINGS = [
  ...['method', 'cells', 'subdomains', 'threads', 'seconds', 'spread', 'speed-up', 'efficiency'],
  ...['iterations', ...PHASES, 'difference', ''],
];

export const PREDICTION_NEEDS =
  'It needs decomposed runs on two counts of threads within the cores, and a subdomain for each ' +
  'predicted thread.';

function percent(share: number): string {
  return Number.isNaN(share) ? '' : `${Math.round(100 * share)}%`;
}

function noteOn(row: ScalingRow): string {
  return [
    ...(row.kind === 'baseline' ? ['the best single domain'] : []),
    ...(row.kind === 'predicted' ? ['predicted'] : []),
    ...(row.oversubscribed ? ['more threads than cores'] : []),
    ...(row.status && row.status !== 'converged' ? [row.status] : []),
  ].join(', ');
}

function cellsOf(row: ScalingRow): string[] {
  const { seconds = NaN } = row;
  return [
    ...[row.method, row.cells, row.subdomains, row.threads].map(String),
    row.seconds?.toFixed(seconds < 10 ? 3 : 1) ?? '',
    percent(row.spread ?? NaN),
    row.speedUp?.toFixed(2) ?? '',
    percent(row.efficiency ?? NaN),
    String(row.iterations ?? ''),
    ...PHASES.map((phase) => percent((row[phase] ?? NaN) / seconds)),
    row.difference?.toExponential(0) ?? '',
    noteOn(row),
  ];
}

export function describeScaling(
  rows: readonly ScalingRow[],
  { processor, cores, isWeak }: { processor: string; cores: number; isWeak: boolean },
): string {
  const measured = rows.filter(({ kind }) => kind !== 'predicted');
  const predicted = rows.filter(({ kind }) => kind === 'predicted');
  const ordered = [...measured, ...predicted];
  const cells = [HEADINGS, ...ordered.map(cellsOf)];
  const ranks = ['ranks', ...ordered.map((row) => String(row.ranks))];
  const place = HEADINGS.indexOf('threads');
  const lines = table(
    rows.at(0)?.ranks ? cells.map((row, index) => row.toSpliced(place, 0, ranks[index])) : cells,
  ).split('\n');
  const reasons = new Set(
    rows.flatMap(({ status, reason }) => (reason ? [`${status}: ${reason}`] : [])),
  );
  return [
    `${isWeak ? 'Weak' : 'Strong'} scaling on ${processor}, ${counted(cores, 'core')}. Times are medians, and phases their shares.`,
    ...lines.splice(0, 1 + measured.length),
    '',
    lines.length > 0
      ? 'Predicted from the phases above, for a core a thread. Not measured:'
      : `No prediction. ${PREDICTION_NEEDS}`,
    ...lines,
    ...reasons,
  ].join('\n');
}
