// Plans and results as text for a person.

import type { SolverSettings } from '../plan/settings.js';

export type Row = readonly [label: string, text: string];

export function table(rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `${label.padEnd(width)}  ${text}`).join('\n');
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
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

export function describeSolver({
  method,
  subdomains,
  transmission,
  window,
  threads,
}: SolverSettings): string {
  const count = typeof subdomains === 'number' ? subdomains : subdomains.cuts.length + 1;
  return [
    method,
    ...(transmission ? [counted(count, 'subdomain'), describeChoice(transmission)] : []),
    ...(window ? [`windows of ${counted(window, 'step')}`] : []),
    counted(threads, 'thread'),
  ].join(', ');
}
