// Fields that must be formulas, since other threads work them out.

import { z } from 'zod';
import { isComplex } from '../../equations/formula/analyse.js';
import type { Variable } from '../../equations/formula/expression.js';
import type { Formula } from '../../equations/formula/read.js';
import {
  byForm,
  type NumberInput,
  numberOrFormula,
  type SchemaKit,
} from '../../equations/schema-kit.js';

export type CheckedFormula = Formula & { readonly given: NumberInput };

export function onlyFormula(
  kit: SchemaKit,
  ...variables: Variable[]
): z.ZodType<CheckedFormula, NumberInput> {
  const formula = kit.field(...variables) as z.ZodType<CheckedFormula>;
  const refused = z.never(`must be a formula in ${variables.join(', ')}, and not a function.`);
  return byForm(
    (value) => (typeof value === 'function' ? refused : formula),
    () => [numberOrFormula],
  );
}

export function realFormula(
  kit: SchemaKit,
  ...variables: Variable[]
): z.ZodType<CheckedFormula, NumberInput> {
  const formula = onlyFormula(kit, ...variables);
  const real = formula.refine(({ expression }) => !isComplex(expression), 'must be real.');
  return byForm(
    () => real,
    () => [numberOrFormula],
  );
}
