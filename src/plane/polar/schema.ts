// The shape of a problem on a disc or an annulus: one that has `domain.r`.

import { z } from 'zod';
import { call, substitute } from '../../../equations/formula/analyse.js';
import type { Expression, Variable } from '../../../equations/formula/expression.js';
import {
  byForm,
  type CheckedField,
  choice,
  isMapping,
  named,
  notAvailable,
  type NumberInput,
  type SchemaKit,
  section,
} from '../../../equations/schema-kit.js';
import { dirichlet } from '../../../transmission/dirichlet.js';
import { pade } from '../../../transmission/pade.js';
import { pml } from '../../../transmission/pml.js';
import { potential } from '../../../transmission/potential.js';
import { robin } from '../../../transmission/robin.js';
import {
  axis,
  equationKeys,
  MEANINGS,
  orAutomatic,
  orNone,
  type Value,
} from '../../problem/sections.js';
import { planeSchema, planeSolver } from '../schema.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

const otherwise = ' No other serves a disc or an annulus.';

/** The solver has r for its x, and θ for its y. */
const RADIUS: Expression = { kind: 'variable', name: 'x' };
const ANGLE: Expression = { kind: 'variable', name: 'y' };
const POLAR = {
  r: RADIUS,
  theta: ANGLE,
  x: call('multiply', RADIUS, call('cos', ANGLE)),
  y: call('multiply', RADIUS, call('sin', ANGLE)),
};

function onPolarAxes(field: CheckedField): CheckedField {
  if ('expression' in field) return { ...field, expression: substitute(field.expression, POLAR) };
  return {
    ...field,
    callback: (r, t, rho, theta = 0) =>
      field.callback(r * Math.cos(theta), t, rho, r * Math.sin(theta)),
  };
}

/** A formula may use `r` and `theta` too. A function is of the Cartesian position. */
function polarField<Given extends (...inputs: number[]) => Value>(
  kit: SchemaKit,
  ...variables: Variable[]
) {
  const formula = kit.field<Given>(...variables, 'r', 'theta');
  return byForm<CheckedField, NumberInput | Given>(
    (value) =>
      (typeof value === 'function' ? kit.field(...variables) : formula).transform(onPolarAxes),
    () => [formula],
  );
}

type Rings<Number> = Number | readonly [Number, Number] | { cuts: readonly Number[] };

function subdomains(kit: SchemaKit) {
  const counts = z.tuple([kit.count, kit.count], 'must be two counts, of rings and of sectors.');
  const cuts = section({
    cuts: z.array(kit.number, 'must be a list of radii.').describe('Rising radii.'),
  });
  return byForm<Rings<number>, Rings<NumberInput>>(
    (value) => {
      if (Array.isArray(value)) return counts;
      return isMapping(value) ? cuts : kit.count;
    },
    () => [kit.count, counts, cuts],
  );
}

function domain(kit: SchemaKit) {
  const walls = { ...named('dirichlet', 'neumann'), robin };
  return section({
    r: axis(kit, {}).describe('From 0 for a disc, and from the inner radius for an annulus.'),
    theta: section({
      cells: kit.count
        .refine((cells) => cells > 2, 'must be 3 or more.')
        .describe('Round the circle.'),
    }).describe('The angle, from 0 to 2π.'),
    boundary: choice(kit, { ...walls, pml, transparent: {} }, { otherwise })
      .prefault('dirichlet')
      .describe('The condition at the rim.'),
    inner: choice(kit, walls, { otherwise }).optional().meta({
      default: 'dirichlet',
      description: 'The condition at the inner edge of an annulus.',
    }),
  }).describe(MEANINGS.domain);
}

export function polarSchema(kit: SchemaKit) {
  const { parameters, time, scheme, output } = planeSchema(kit).shape;
  const transmissions = { dirichlet, robin, potential, pade, transparent: {} };
  return section({
    parameters,
    equation: section({
      ...equationKeys(kit),
      potential: polarField<(x: number, y: number, t: number) => Value>(kit, 'x', 'y', 't')
        .prefault(0)
        .describe('A formula in `x`, `y`, `r`, `theta` and `t`.'),
      nonlinearity: orNone(
        polarField<(rho: number, x: number, y: number, t: number) => Value>(
          kit,
          'rho',
          'x',
          'y',
          't',
        ),
      )
        .optional()
        .meta({ default: 'none', description: 'Likewise, and in `rho` = |u|², or `none`.' }),
      laser: notAvailable('this works on a line only. Add x*E(t) to the potential.'),
    })
      .prefault({})
      .describe(MEANINGS.equation),
    domain: domain(kit),
    groundState: notAvailable('on a disc or an annulus, only real time is available.'),
    initial: polarField<(x: number, y: number) => Value>(kit, 'x', 'y').describe(
      'u at t = 0: a formula in `x`, `y`, `r` and `theta`.',
    ),
    time,
    scheme: section({
      space: choice(kit, named('fd2'), { otherwise })
        .prefault('fd2')
        .describe('Polar differences.'),
      time: scheme.unwrap().shape.time,
    })
      .prefault({})
      .describe(MEANINGS.scheme),
    solver: planeSolver(kit, choice(kit, transmissions, { usual: 'robin', otherwise }))
      .extend({
        subdomains: orAutomatic(subdomains(kit)).describe(
          'A count of rings, the counts of rings and of sectors, or the radii of the cuts.',
        ),
        levels: notAvailable('a disc or an annulus has no coarser levels.'),
      })
      .prefault({})
      .describe(MEANINGS.solver),
    output,
  });
}

/** A problem on a disc or an annulus. `docs/rectangles.md` describes its keys. */
export type PolarProblem = z.input<ReturnType<typeof polarSchema>>;

export type CheckedPolar = z.output<ReturnType<typeof polarSchema>>;
