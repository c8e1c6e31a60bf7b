// `docs/settings.md`, from the JSON Schema.

import { type JsonSchema, problemForms } from './json-schema.js';

type Row = readonly string[];

/** The rows of each table, by their text. Those of both kinds of problem stand once. */
type Table = Map<string, { readonly row: Row; readonly forms: Set<number> }>;

const ONLY_IN = ['Real time', 'Stationary'];

const code = (value: unknown): string => `\`${String(value)}\``;

function kindOf({ properties }: JsonSchema): unknown {
  return properties?.kind?.const;
}

function wordsOf(form: JsonSchema): string[] {
  if (form.enum) return form.enum.map(code);
  if (form.const !== undefined) return [code(form.const)];
  if (form.type === 'boolean') return [true, false].map(code);
  if (!form.properties || kindOf(form) !== undefined) return [];
  return [code(`{ ${form.required?.join(', ') ?? Object.keys(form.properties).join(', ')} }`)];
}

/** A number or a formula is not listed, as the meaning says which. */
function listOfWords(schema: JsonSchema): string {
  const forms = schema.anyOf ?? (schema.properties ? [] : [schema]);
  const words = forms.flatMap(wordsOf);
  if (words.length === 0) return '';
  const takesNumber = forms.some(({ type }) => [type].flat().includes('number'));
  return ` ${takesNumber ? 'Also takes' : 'Takes'} ${words.join(', ')}.`;
}

function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  return [...new Set(items.map(keyOf))].flatMap((key) =>
    items.filter((item) => keyOf(item) === key),
  );
}

function defaultOf(schema: JsonSchema, isRequired: boolean): string {
  const value = schema.default;
  if (typeof value === 'number') return String(Number(value.toPrecision(6)));
  if (typeof value === 'string' || typeof value === 'boolean') return code(value);
  return isRequired ? 'required' : '';
}

class Page {
  private readonly tables: Record<'keys' | 'options' | 'files', Table> = {
    keys: new Map(),
    options: new Map(),
    files: new Map(),
  };
  private form = 0;

  constructor(forms: readonly JsonSchema[]) {
    for (const [index, form] of forms.entries()) {
      this.form = index;
      this.addSection('keys', [], form);
    }
  }

  /** Keys of one section stay together, though the second kind of problem adds some. */
  keys(): Row[] {
    const byKey = groupedBy([...this.tables.keys.values()], ({ row }) => row[0]);
    return groupedBy(byKey, ({ row }) => row[0].split(/[.`]/)[1]).map(({ row, forms }) => [
      ...row,
      forms.size > 1 ? '' : ONLY_IN[[...forms][0]],
    ]);
  }

  rows(name: 'options' | 'files'): Row[] {
    return [...this.tables[name].values()].map(({ row }) => row);
  }

  private addSection(
    name: keyof Page['tables'],
    path: readonly string[],
    section: JsonSchema,
  ): void {
    for (const [key, schema] of Object.entries(section.properties ?? {})) {
      if (key === 'kind' && name === 'options') continue;
      const here = [...path, key];
      if (!schema.properties || name === 'files')
        this.addRow(name, here, schema, section.required?.includes(key) ?? false);
      for (const form of schema.anyOf ?? [schema]) this.addForm(name, here, form);
    }
  }

  private addForm(name: keyof Page['tables'], path: readonly string[], form: JsonSchema): void {
    const kind = kindOf(form);
    if (typeof kind === 'string') this.addSection('options', [kind], form);
    else if (form.properties?.file) this.addSection('files', [], form);
    else if (!form.properties?.left) this.addSection(name, path, form);
  }

  private addRow(
    name: keyof Page['tables'],
    path: readonly string[],
    schema: JsonSchema,
    isRequired: boolean,
  ): void {
    if (!schema.description) throw new Error(`${path.join('.')} has no description.`);
    const label = name === 'options' ? `${code(path[0])}: ${code(path[1])}` : code(path.join('.'));
    const meaning = (schema.description + listOfWords(schema)).replaceAll('|', '\\|');
    const row = [label, defaultOf(schema, isRequired), meaning];
    const entry = this.tables[name].get(row.join()) ?? { row, forms: new Set<number>() };
    entry.forms.add(this.form);
    this.tables[name].set(row.join(), entry);
  }
}

function markdown(header: Row, rows: readonly Row[]): string {
  return [header, header.map(() => '---'), ...rows]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
}

export function settingsPage(): string {
  const page = new Page(problemForms());
  return `# Settings

Every key of a [problem file](problem-file.md) on a line. [Two dimensions](rectangles.md), [many electrons](many-body.md), [Chebyshev domains](chebyshev.md) and the [other equations](companions.md) list theirs. \`npm run schema\` writes this page from the schema.

${markdown(['Key', 'Default', 'Meaning', 'Only in'], page.keys())}

## Options of a choice

A choice is \`{ kind: name, …options }\`, and the bare name is short for it.

${markdown(['Choice and option', 'Default', 'Meaning'], page.rows('options'))}

## Options of a data file

See [Data files](data-files.md).

${markdown(['Key', 'Default', 'Meaning'], page.rows('files'))}
`;
}
