// A user's own operators, from an object or from a module that every thread loads.

import type { ZodRawShape } from 'zod';
import type { SchemaKit } from '../equations/schema-kit.js';
import type { Complex } from '../numerics/complex.js';
import type { BoundaryOperator, OperatorContext, OperatorKind } from './boundary-operator.js';
import { endOperators, type OperatorTable } from './registry.js';

export type NumericOptions = Readonly<Record<string, number>>;

/** A transmission condition of your own. `docs/extending.md` has an example. */
export interface Transmission {
  /** The options that a problem may give, with their defaults. */
  readonly options?: NumericOptions;
  /** Called for each end, more than once. `potential` is V there at t = 0. */
  create(options: NumericOptions, context: OperatorContext, potential: Complex): BoundaryOperator;
}

export interface OperatorPlugin {
  readonly transmissions?: Readonly<Record<string, Transmission>>;
}

export function numericOptions(kit: SchemaKit, defaults: NumericOptions = {}): ZodRawShape {
  return Object.fromEntries(
    Object.entries(defaults).map(([key, value]) => [key, kit.number.default(value)]),
  );
}

function isComplexNumber(value: unknown): boolean {
  const { re, im } = (value ?? {}) as Partial<Complex>;
  return Number.isFinite(re) && Number.isFinite(im);
}

/** A slip here would otherwise show only as a run that converges to something else, or not at all. */
function faultOf(operator: BoundaryOperator | undefined, potential: Complex): string | undefined {
  if (typeof operator?.terms !== 'function') return 'create must return an object with terms()';
  const memory = (['record', 'save', 'restore'] as const).filter(
    (name) => operator[name] !== undefined,
  );
  if (memory.length % 3 !== 0) return 'it must have all of record, save and restore, or none';
  const terms = operator.terms({ potential, slope: { re: 0, im: 0 } }) as object | undefined;
  const { present, past } = (terms ?? {}) as Record<string, unknown>;
  if (isComplexNumber(present) && isComplexNumber(past)) return undefined;
  return 'terms() must return { present, past }, each a finite { re, im }';
}

function toKind(name: string, transmission: Transmission): OperatorKind {
  return {
    options: (kit) => numericOptions(kit, transmission.options),
    // Its memory is its own affair, but it is taken to have one.
    bytes: () => 0,
    feeds: true,
    create(options, context, potential) {
      const operator = transmission.create(options as NumericOptions, context, potential);
      const fault = faultOf(operator, potential);
      if (fault) throw new Error(`the transmission condition "${name}" is faulty: ${fault}.`);
      return operator;
    },
  };
}

export function pluginOperators(plugins: readonly OperatorPlugin[]): OperatorTable {
  const entries = plugins.flatMap(({ transmissions }) => Object.entries(transmissions ?? {}));
  return Object.fromEntries(entries.map(([name, given]) => [name, toKind(name, given)]));
}

/** Ours, and those of the modules at these URLs. */
export async function loadOperators(modules: readonly string[]): Promise<OperatorTable> {
  const plugins = modules.map((url) => import(url) as Promise<OperatorPlugin>);
  return { ...endOperators, ...pluginOperators(await Promise.all(plugins)) };
}
