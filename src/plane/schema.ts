// The shape of a problem on a rectangle: one that has `domain.y`.

import { z } from 'zod';
import {
  byForm,
  choice,
  isMapping,
  isWord,
  named,
  notAvailable,
  type NumberInput,
  type SchemaKit,
  section,
} from '../../equations/schema-kit.js';
import { dirichlet } from '../../transmission/dirichlet.js';
import { pade } from '../../transmission/pade.js';
import { pml } from '../../transmission/pml.js';
import { robin } from '../../transmission/robin.js';
import {
  axis,
  equationKeys,
  MEANINGS,
  orAutomatic,
  orNone,
  outputSection,
  parametersSchema,
  spaceScheme,
  timeKeys,
  type Value,
} from '../problem/sections.js';
import { solverSection } from '../problem/solver-section.js';
import { NO_EXTENSIONS } from '../research/plugins.js';
import { planeInflowSection, SCATTERING_STATE } from './guide/request.js';
import { formulaOrArray } from './node-array.js';
import { groundStateChoice, startField } from './stationary/options.js';
import { vectorPotentialSection } from './vector-potential.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

const otherwise = ' Any other is for a line.';

export const SIDE_NAMES = [
  ['left', 'right'],
  ['bottom', 'top'],
] as const;

type Sides<Side> = Record<(typeof SIDE_NAMES)[number][number], Side>;

/** One condition for all sides, or one for each. */
export function planeBoundary<Output, Input>(all: z.ZodType<Output, Input>) {
  const side = (all as z.ZodType<Output>).prefault('dirichlet');
  const sides = section({
    left: side.describe('The condition at `x.from`.'),
    right: side.describe('The condition at `x.to`.'),
    bottom: side.describe('The condition at `y.from`.'),
    top: side.describe('The condition at `y.to`.'),
  }) as z.ZodType<Sides<Output>>;
  return byForm<Output | Sides<Output>, Input | Partial<Sides<Input>>>(
    (value) => (isMapping(value) && !('kind' in value) ? sides : all),
    () => [all, sides],
  );
}

type Cut<Number> =
  Number | readonly [Number, Number] | { cuts: { x?: readonly Number[]; y?: readonly Number[] } };

function subdomains(kit: SchemaKit) {
  const positions = z.array(kit.number, 'must be a list of positions.').optional();
  const counts = z.tuple([kit.count, kit.count], 'must be two counts, for x and for y.');
  const cuts = section({
    cuts: section({
      x: positions.describe('Rising positions in x.'),
      y: positions.describe('Rising positions in y.'),
    }),
  });
  return byForm<Cut<number>, Cut<NumberInput>>(
    (value) => {
      if (Array.isArray(value)) return counts;
      return isMapping(value) ? cuts : kit.count;
    },
    () => [kit.count, counts, cuts],
  );
}

export function planeSolver<Transmission extends z.ZodType>(
  kit: SchemaKit,
  transmission: Transmission,
) {
  return section({
    ...solverSection(kit, NO_EXTENSIONS, transmission),
    method: choice(kit, named('auto', 'classical', 'direct', 'preconditioned', 'single-domain'), {
      otherwise,
    })
      .prefault('auto')
      .describe('`auto` is the fastest route to the answer.'),
    subdomains: orAutomatic(subdomains(kit)).describe(
      'The counts in x and in y, their product, or the cuts.',
    ),
  });
}

export function planeEquationKeys(kit: SchemaKit) {
  return {
    ...equationKeys(kit),
    potential: formulaOrArray(kit.field<(x: number, y: number, t: number) => Value>('x', 'y', 't'))
      .prefault(0)
      .describe('A formula in `x`, `y` and `t`, or an array. A negative imaginary part absorbs.'),
    nonlinearity: orNone(
      kit.field<(rho: number, x: number, y: number, t: number) => Value>('rho', 'x', 'y', 't'),
    )
      .optional()
      .meta({
        default: 'none',
        description: 'A formula in `rho` = |u|², `x`, `y` and `t`, or `none`.',
      }),
  };
}

function initial(kit: SchemaKit) {
  const formula = startField(kit);
  const prepared = choice(kit, { 'ground-state': groundStateChoice, ...named(SCATTERING_STATE) });
  type Either = typeof formula | typeof prepared;
  return byForm<z.output<Either>, z.input<Either>>(
    (value) =>
      isWord(value, 'ground-state') ||
      isWord(value, SCATTERING_STATE) ||
      (isMapping(value) && 'kind' in value)
        ? prepared
        : formula,
    () => [formula, prepared],
  );
}

export function planeSchema(kit: SchemaKit) {
  const sides = { ...named('dirichlet', 'neumann', 'periodic', 'transparent'), robin, pml };
  const transmissions = { dirichlet, robin, pade, transparent: {} };
  return section({
    parameters: parametersSchema,
    equation: section({
      ...planeEquationKeys(kit),
      vectorPotential: vectorPotentialSection(kit),
      advection: notAvailable('this works on a line only.'),
      laser: notAvailable('this works on a line only. Add x*E(t) to the potential.'),
    })
      .prefault({})
      .describe(MEANINGS.equation),
    domain: section({
      x: axis(kit, {}),
      y: axis(kit, {}),
      boundary: planeBoundary(choice(kit, sides, { otherwise }))
        .prefault('dirichlet')
        .describe('One condition for all sides, or one for each.'),
      inflow: planeInflowSection(kit),
    }).describe(MEANINGS.domain),
    initial: initial(kit).describe(
      'u at t = 0, which is not normalised: a formula in `x` and `y`, an array, or a stationary state.',
    ),
    time: section(timeKeys(kit)).describe('For a run in real time.'),
    scheme: section({
      space: spaceScheme(kit).describe(
        '`p1` is bilinear elements, and `fd2` five-point differences.',
      ),
      time: choice(kit, named('midpoint', 'relaxation', 'strang'), { otherwise })
        .prefault('midpoint')
        .describe('For a linear equation all are Crank–Nicolson.'),
    })
      .prefault({})
      .describe(MEANINGS.scheme),
    solver: planeSolver(kit, choice(kit, transmissions, { usual: 'robin', otherwise }))
      .prefault({})
      .describe(MEANINGS.solver),
    output: outputSection(kit),
  });
}

/** A problem on a rectangle. `docs/rectangles.md` describes its keys. */
export type PlaneProblem = z.input<ReturnType<typeof planeSchema>>;

export type CheckedPlane = z.output<ReturnType<typeof planeSchema>>;
