// Plans and results as text for a person.

import { cellWidth, type Grid, nodePosition } from '../../equations/grid.js';
import {
  type AnySettings,
  type AnySolverSettings,
  type SolverSettings,
  subdomainCounts,
  subdomainsOf,
} from '../plan/settings.js';

export type Row = readonly [label: string, text: string];

export function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    row
      .map((text, column) => text.padEnd(widths[column]))
      .join('  ')
      .trimEnd();
  return rows.map(line).join('\n');
}

export function counted(count: number, noun: string): string {
  // toLocaleString would load ICU, which takes every run 20 ms.
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits} ${noun}${count === 1 ? '' : 's'}`;
}

export function brief(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** `robin (p = 44.7)`, or just the name if there are no options. */
export function describeChoice({ kind, ...options }: { readonly kind: string }): string {
  const parts = Object.entries(options).map(
    ([name, value]) => `${name} = ${typeof value === 'number' ? brief(value) : String(value)}`,
  );
  return parts.length === 0 ? kind : `${kind} (${parts.join(', ')})`;
}

function describeAxis({ from, to, cells }: Omit<Grid, 'periodic'>): string {
  return `${brief(from)} to ${brief(to)} in ${counted(cells, 'cell')}`;
}

export function describeSpace(grid: Grid, { scheme, domain }: AnySettings): string {
  if ('r' in domain)
    return `r from ${describeAxis(domain.r)}, theta in ${counted(domain.theta.cells, 'cell')}, ${scheme.space}`;
  if ('y' in domain)
    return `x from ${describeAxis(domain.x)}, y from ${describeAxis(domain.y)}, ${scheme.space}`;
  if ('basis' in scheme) {
    const bases = new Set([scheme.basis].flat().map(describeChoice));
    return `${[...bases].join(' and ')}; written from ${describeAxis(domain.x)}`;
  }
  const { fine } = grid;
  const width = cellWidth(grid);
  const zone = fine
    ? ` from ${brief(nodePosition(grid, fine.first))} to ${brief(nodePosition(grid, fine.last))} and ${brief(width * fine.ratio)} elsewhere`
    : '';
  const carrier =
    'carrier' in scheme ? `, with the carrier ${brief(scheme.carrier as number)}` : '';
  return `${brief(grid.from)} to ${brief(grid.to)}, ${counted(grid.cells, 'cell')} of ${brief(width)}${zone}, ${scheme.space}${carrier}`;
}

export function describeEnds(boundary: AnySettings['domain']['boundary']): string {
  if (typeof boundary === 'string') return boundary;
  if ('kind' in boundary) return `${describeChoice(boundary)} at the rim`;
  if ('top' in boundary) {
    const { left, right, bottom, top } = boundary;
    return `in x ${describeEnds({ left, right })}; in y ${describeEnds({ left: bottom, right: top })}`;
  }
  const [left, right] = [boundary.left, boundary.right].map(describeChoice);
  return left === right && left.includes('(') ? `${left} at both` : `${left}, ${right}`;
}

function describeLevels(levels: NonNullable<SolverSettings['levels']>): string {
  if (typeof levels === 'number') return counted(levels, 'level');
  const preconditioner = levels.preconditioner === 'coarse' ? ' with a coarse preconditioner' : '';
  return `${counted(levels.count, 'level')}${preconditioner}`;
}

export function describeSolver(
  {
    method,
    subdomains,
    overlap,
    transmission,
    accelerator,
    guess,
    window,
    levels,
    threads,
  }: AnySolverSettings,
  ranks = 1,
): string {
  const counts = subdomainCounts({ subdomains });
  const cut =
    counts.length > 1
      ? `${counts.join(' × ')} subdomains`
      : counted(subdomainsOf({ subdomains }), 'subdomain');
  return [
    typeof method === 'string' ? method : describeChoice(method),
    ...(accelerator && accelerator.kind !== 'none' ? [describeChoice(accelerator)] : []),
    ...(method === 'single-domain' ? [] : [cut]),
    ...(overlap
      ? [`overlap of ${overlap < 1 ? `${overlap} of an interval` : counted(overlap, 'cell')}`]
      : []),
    ...(transmission ? [describeChoice(transmission)] : []),
    ...(guess && guess.kind !== 'zero' ? [`a ${guess.kind} guess`] : []),
    ...(window ? [`windows of ${counted(window, 'step')}`] : []),
    ...(levels && levels !== 1 ? [describeLevels(levels)] : []),
    `${ranks > 1 ? `${counted(ranks, 'rank')} of ` : ''}${counted(threads, 'thread')}`,
  ].join(', ');
}
