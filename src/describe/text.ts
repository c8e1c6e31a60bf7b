// Numbers, choices and tables as text for a person.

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

function describeOption(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(describeOption).join(', ')}]`;
  return typeof value === 'number' ? brief(value) : String(value);
}

/** `robin (p = 44.7)`, or just the name if there are no options. */
export function describeChoice(choice: string | { readonly kind: string }): string {
  if (typeof choice === 'string') return choice;
  const { kind, ...options } = choice;
  const parts = Object.entries(options).map(
    ([name, value]) => `${name} = ${describeOption(value)}`,
  );
  return parts.length === 0 ? kind : `${kind} (${parts.join(', ')})`;
}

/** No row, if there are none. */
export function parameterRows(parameters: Readonly<Record<string, number | string>>): Row[] {
  const values = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  return values.length > 0 ? [['parameters', values.join(', ')]] : [];
}
