import type { SchemaKit } from '../equations/schema-kit.js';

export const absorbingPotential = {
  options: (kit: SchemaKit) => ({ width: kit.nonNegative.optional().describe('Of the layer.') }),
};
