// `equation.vectorPotential`, from the problem to the settings.

import type { LiveField } from '../../equations/field.js';
import { type Pair, pairOf, type PlaneEquation } from '../../equations/plane.js';
import { type CheckedField, type SchemaKit, section } from '../../equations/schema-kit.js';
import { edgeIntegrals } from '../../equations/vector-potential.js';
import type { Row } from '../describe/text.js';
import { liveField } from '../plan/equation.js';
import type { Settings } from '../plan/settings.js';
import type { Value } from '../problem/sections.js';
import { reading } from '../describe/readings.js';
import { allNodesOf } from './fields.js';

const KEYS = ['equation.vectorPotential.x', 'equation.vectorPotential.y'] as const;

type Components = Readonly<Record<'x' | 'y', CheckedField>> | undefined;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from it
export function vectorPotentialSection(kit: SchemaKit) {
  // zod leaves a schema that is used twice unfinished in its second place of the JSON Schema.
  const [x, y] = pairOf(() => kit.field<(x: number, y: number) => Value>('x', 'y').prefault(0));
  return section({
    x: x.describe('Its component along x: a real formula in `x` and `y`.'),
    y: y.describe('Its component along y.'),
  })
    .optional()
    .describe('A static magnetic vector potential A. It turns −Δ into (−i∇ − A)².');
}

export function draftVectorPotential(given: Components): Pair<LiveField> | undefined {
  return given && pairOf((axis) => liveField(KEYS[axis], [given.x, given.y][axis]));
}

/** By their keys. */
export function componentsOf(given: Components): Record<string, CheckedField | undefined> {
  return { [KEYS[0]]: given?.x, [KEYS[1]]: given?.y };
}

export function recordVectorPotential({
  vectorPotential,
}: PlaneEquation): Pick<Settings['equation'], 'vectorPotential'> {
  if (!vectorPotential) return {};
  return { vectorPotential: { x: vectorPotential[0].given, y: vectorPotential[1].given } };
}

export function vectorPotentialRows(given: Components): Row[] {
  return given ? [['A(x, y)', `(${reading(given.x)}, ${reading(given.y)})`]] : [];
}

/** Throws if a value is not finite, or not real. */
export function sampleEveryEdge({ grids, vectorPotential }: PlaneEquation): void {
  vectorPotential?.forEach((component, axis) => {
    const [columns, rows] = pairOf((one) =>
      allNodesOf(grids[one]).subarray(0, one === axis ? grids[one].cells : undefined),
    );
    for (const column of columns)
      edgeIntegrals(component, axis, grids, [Int32Array.of(column), rows]);
  });
}
