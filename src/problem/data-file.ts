// A potential or a state that is given as `{ file }`.

import { basename } from 'node:path';
import { z } from 'zod';
import {
  byForm,
  type CheckedField,
  isMapping,
  oneWord,
  section,
} from '../../equations/schema-kit.js';
import { DataError } from '../files/data/columns.js';
import type { Subject } from '../files/data/names.js';
import { readSamples, type Samples } from '../files/data/samples.js';

const column = z.union(
  [z.string(), z.number()],
  'must be the name of a column, or its number from 1.',
);

const dataFile = section({
  file: z
    .string('must be the path of a table or of a .npy file.')
    .describe('A table or a `.npy` array, relative to the problem file.'),
  columns: section({
    x: column.optional().describe('The positions. Without them, the rows are the nodes.'),
    value: column.describe('The values, or their real parts.'),
    imaginary: column.optional().describe('Their imaginary parts.'),
  })
    .optional()
    .describe('Each by its name, or by its number from 1. As a rule they are found without this.'),
  interpolation: oneWord(['linear', 'cubic'])
    .default('linear')
    .describe('`cubic` is more accurate for smooth data, and overshoots at a jump.'),
});

export type DataFile = z.input<typeof dataFile>;

export interface FileField {
  readonly given: z.output<typeof dataFile>;
  /** What was taken from the file, in words. */
  readonly reading: string;
  readonly samples: Samples;
}

/** A function of x in any of the forms that it may be given in. */
export type CheckedProfile = CheckedField | FileField;

/** A study plans many runs on one file at a stretch. Any later run reads the file again. */
const recent = new Map<string, Samples>();

function samplesOf({ file, columns }: FileField['given'], subject: Subject): Samples {
  const key = JSON.stringify([file, columns, subject]);
  const samples = recent.get(key) ?? readSamples(file, subject, columns);
  if (recent.size === 0) queueMicrotask(() => recent.clear());
  recent.set(key, samples);
  return samples;
}

function readingOf({ file, interpolation }: FileField['given'], samples: Samples): string {
  const rows = `${samples.values.length / 2} values from ${basename(file)}`;
  return samples.positions
    ? `${rows}: ${samples.columns}, ${interpolation}`
    : `${rows}, one for each node`;
}

/** A fault of the data is put down to the key `file`. */
export function readingFile<Given, Input, Read>(
  schema: z.ZodType<Given, Input>,
  read: (given: Given) => Read,
): z.ZodType<Read, Input> {
  return schema.transform((given, context) => {
    try {
      return read(given);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      context.addIssue({ code: 'custom', path: ['file'], message: error.message });
      return z.NEVER;
    }
  });
}

/** No formula ends so. */
const FILE_NAME = /\.(?:csv|tsv|txt|dat|npy)$/i;

const bareName = z.never('it looks like the name of a file. Write { file: … } round it.');

export function formulaOr<Input, Read, FileInput>(
  formula: z.ZodType<CheckedField, Input>,
  file: z.ZodType<Read, FileInput>,
): z.ZodType<CheckedField | Read, Input | FileInput> {
  return byForm<CheckedField | Read, Input | FileInput>(
    (value) => {
      if (isMapping(value)) return file;
      return typeof value === 'string' && FILE_NAME.test(value) && !value.includes('#')
        ? bareName
        : formula;
    },
    () => [formula, file],
  );
}

export function formulaOrFile<Input>(
  formula: z.ZodType<CheckedField, Input>,
  subject: Subject,
): z.ZodType<CheckedProfile, Input | DataFile> {
  const file = readingFile(dataFile, (given): FileField => {
    const samples = samplesOf(given, subject);
    return { given, samples, reading: readingOf(given, samples) };
  });
  return formulaOr(formula, file);
}
