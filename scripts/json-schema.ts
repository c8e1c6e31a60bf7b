// The JSON Schema of a problem file, from the schemas that check it.

import { z } from 'zod';
import { createSchemaKit, formsOf } from '../equations/schema-kit.js';
import { spectralSchema } from '../src/companions/chebyshev/schema.js';
import { coupledSchema } from '../src/companions/coupled/schema.js';
import { diracSchema } from '../src/companions/dirac/schema.js';
import { fractionalSchema } from '../src/companions/fractional/schema.js';
import { kleinGordonSchema } from '../src/companions/klein-gordon/schema.js';
import { nonlocalSchema } from '../src/companions/nonlocal/schema.js';
import { manyBodySchema } from '../src/many-body/schema.js';
import { polarSchema } from '../src/plane/polar/schema.js';
import { planeSchema } from '../src/plane/schema.js';
import { planeGroundStateSchema } from '../src/plane/stationary/schema.js';
import { groundStateSchema } from '../src/problem/ground-state-schema.js';
import { problemSchema } from '../src/problem/schema.js';
import { NO_EXTENSIONS } from '../src/research/plugins.js';

export interface JsonSchema {
  title?: string;
  description?: string;
  default?: unknown;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: JsonSchema[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  not?: object;
}

/** Alternatives within alternatives become one list, which editors show better. */
function flatten(alternatives: readonly JsonSchema[]): JsonSchema[] {
  return alternatives.flatMap((one) => one.anyOf ?? [one]);
}

/** zod leaves out the default of a value that it transforms. One that the plan fills in is metadata. */
function defaultOf(schema: z.core.$ZodTypes): unknown {
  const { def } = schema._zod;
  if (def.type === 'default' || def.type === 'prefault') return def.defaultValue;
  return z.globalRegistry.get(schema)?.default;
}

function adjust(schema: z.core.$ZodTypes, json: JsonSchema): void {
  const forms = formsOf.get(schema);
  if (forms) json.anyOf = forms().map(convert);
  if (json.anyOf) json.anyOf = flatten(json.anyOf);
  json.default = defaultOf(schema) ?? json.default;
  if (!json.properties) return;
  json.properties = Object.fromEntries(
    Object.entries(json.properties).filter(([, { not }]) => !not),
  );
}

function convert(schema: z.ZodType): JsonSchema {
  const json = z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => adjust(zodSchema, jsonSchema as JsonSchema),
  });
  return Object.fromEntries(Object.entries(json).filter(([key]) => key !== '$schema'));
}

/** A problem in real time, and a stationary one. */
export function problemForms(): JsonSchema[] {
  const kit = createSchemaKit(new Map());
  return [
    { title: 'A run in real time', ...convert(problemSchema(kit, NO_EXTENSIONS)) },
    { title: 'A stationary state', ...convert(groundStateSchema(kit, NO_EXTENSIONS)) },
  ];
}

const COMPANIONS = {
  'The whole line on Chebyshev domains': spectralSchema,
  'Coupled equations': coupledSchema,
  'The nonlocal equation': nonlocalSchema,
  'The Klein–Gordon equation': kleinGordonSchema,
  'The Dirac equation': diracSchema,
  'A fractional Laplacian': fractionalSchema,
};

/** The settings page leaves these to the pages of their own. */
function otherForms(): JsonSchema[] {
  const kit = createSchemaKit(new Map());
  return [
    { title: 'A run on a rectangle', ...convert(planeSchema(kit)) },
    { title: 'The ground state of a rectangle', ...convert(planeGroundStateSchema(kit)) },
    { title: 'A run on a disc or an annulus', ...convert(polarSchema(kit)) },
    { title: 'Electrons and nuclei', ...convert(manyBodySchema(kit, 2)) },
    ...Object.entries(COMPANIONS).map(([title, schemaOf]) => ({
      title,
      ...convert(schemaOf({ kit: createSchemaKit(new Map()), isPlane: false })),
    })),
  ];
}

export function problemJsonSchema(): object {
  const $schema = { type: 'string', description: 'The path of this schema, for an editor.' };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A waverelax problem',
    anyOf: [...problemForms(), ...otherForms()].map((form) => ({
      ...form,
      properties: { $schema, ...form.properties },
    })),
  };
}
