// The shape of a problem with `equation.kind: many-body`.

import { z } from 'zod';
import { positionNames } from '../../equations/many-body.js';
import {
  choice,
  flag,
  named,
  notAvailable,
  oneWord,
  type SchemaKit,
  section,
} from '../../equations/schema-kit.js';
import { onlyFormula, realFormula } from '../problem/formulas.js';
import { laserSection } from '../problem/laser.js';
import {
  axis,
  MEANINGS,
  oneOrList,
  orAutomatic,
  outputSection,
  parametersSchema,
  timeKeys,
} from '../problem/sections.js';
import { solverSection } from '../problem/solver-section.js';
import { NO_EXTENSIONS } from '../research/plugins.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

/** A box has the N-th power of a count of functions, so more could not be stored. */
const MOST_ELECTRONS = 6;

/** A wider overlap would let three intervals cover a point. */
const WIDEST_OVERLAP = 0.5;

export function electronCount(kit: SchemaKit) {
  return kit.count
    .refine((count) => count <= MOST_ELECTRONS, `must be at most ${MOST_ELECTRONS}.`)
    .default(2)
    .describe('How many there are on the line.');
}

function equation(kit: SchemaKit) {
  const nucleus = section({
    charge: kit.number.default(1).describe('Z.'),
    position: kit.number.default(0).describe('It stays there.'),
  });
  return section({
    kind: oneWord(['many-body']).describe('Electrons on a line, among fixed nuclei.'),
    electrons: electronCount(kit),
    nuclei: z
      .array(nucleus, 'must be a list of { charge, position }.')
      .default([])
      .describe('Each attracts an electron by charge/√(distance² + softening²).'),
    softening: kit.positive.default(1).describe('Of the attraction and of the repulsion.'),
    repulsion: kit.number
      .default(1)
      .describe('Two electrons repel by this over √(distance² + softening²).'),
    kinetic: kit.positive.default(0.5).describe('Positive. It is 0.5 in atomic units.'),
    potential: realFormula(kit, 'x')
      .prefault(0)
      .describe('A real formula in `x`, which each electron feels beside the nuclei.'),
    symmetry: oneWord(['none', 'symmetric', 'antisymmetric', 'singlet', 'triplet'])
      .default('none')
      .describe('Under exchange. The last two name the two before them, for two electrons.'),
    laser: section({
      field: oneOrList(realFormula(kit, 't')).describe(
        'E(t), or a list with one for each electron.',
      ),
      ionisationRadius: laserSection(kit).shape.ionisationRadius,
    })
      .optional()
      .describe('It adds x E(t) for each electron.'),
    nonlinearity: notAvailable('the many-body equation is linear.'),
  }).describe(MEANINGS.equation);
}

const bases = {
  gaussians: {
    options: (kit: SchemaKit) => ({
      count: kit.count
        .refine((count) => count > 1, 'must be 2 or more.')
        .default(10)
        .describe('In each interval, evenly spaced from end to end.'),
      exponent: kit.positive
        .optional()
        .describe('The δ of exp(−δ x²). By default 0.1 over the squared spacing.'),
    }),
  },
  orbitals: {
    options: (kit: SchemaKit) => ({
      count: kit.count.default(10).describe('The lowest states of one electron, between walls.'),
      margin: kit.nonNegative
        .default(1.5)
        .describe('How far the walls lie beyond the ends of the interval.'),
      augmented: kit.positive
        .optional()
        .describe('Adds a Gaussian with this exponent at each end of the interval.'),
    }),
  },
};

function intervals(kit: SchemaKit) {
  return oneOrList(kit.count)
    .refine(
      (given) => new Set([given].flat()).size === 1,
      'must be the same count for each electron.',
    )
    .optional()
    .meta({
      default: 5,
      description: 'The intervals of the line. A box has one for each electron.',
    });
}

function solver(kit: SchemaKit) {
  const robin = {
    options: () => ({
      p: orAutomatic(kit.positive).describe('∂ₙ + p in imaginary time, and ∂ₙ − ip in real time.'),
    }),
  };
  const otherwise = ' No other serves the many-body equation.';
  const transmission = choice(kit, { robin }, { usual: 'robin', otherwise });
  const common = solverSection(kit, NO_EXTENSIONS, transmission);
  return section({
    ...common,
    method: choice(kit, named('auto', 'classical'), { otherwise })
      .prefault('auto')
      .describe('Both are classical waveform relaxation.'),
    subdomains: intervals(kit),
    overlap: kit.nonNegative
      .refine(
        (share) => share <= WIDEST_OVERLAP,
        `must be at most ${WIDEST_OVERLAP}, as a share of an interval.`,
      )
      .default(0.1)
      .describe('What two neighbours share, as a part of the width of an interval.'),
    accelerator: common.accelerator.meta({
      default: undefined,
      description: 'By default `gmres`, if the sweep is linear.',
    }),
    guess: common.guess.meta({ default: 'constant', description: 'The first g of each window.' }),
    levels: notAvailable('the many-body equation has no coarser levels.'),
  });
}

export function manyBodySchema(kit: SchemaKit, electrons: number) {
  return section({
    parameters: parametersSchema,
    equation: equation(kit),
    domain: section({
      x: axis(kit, {}).describe('The line, and the nodes on it at which ψ is written.'),
      boundary: oneWord(['robin'])
        .default('robin')
        .describe('The outer faces have the condition of the inner ones, with no data.'),
    }).describe(MEANINGS.domain),
    initial: onlyFormula(kit, ...positionNames(electrons))
      .optional()
      .describe(
        'ψ at t = 0, in `x1`, `x2`, …. It is given the symmetry. A ground state needs none.',
      ),
    time: section({
      ...timeKeys(kit),
      imaginary: flag.default(false).describe('Whether it solves ψ_t = −Hψ, with no normalising.'),
    })
      .optional()
      .describe('For a run in time.'),
    groundState: section({
      step: orAutomatic(kit.positive).describe('In imaginary time. It changes only the speed.'),
      tolerance: kit.nonNegative
        .default(1e-7)
        .describe('On ‖Hψ − Eψ‖, over |E| if that is above 1.'),
      maxSteps: kit.count.default(10000).describe('Of the flow.'),
    })
      .optional()
      .describe('For the lowest state with the symmetry, in place of `time`.'),
    scheme: section({
      space: oneWord(['galerkin']).default('galerkin').describe('Each box has a basis of its own.'),
      basis: oneOrList(choice(kit, bases, { usual: 'gaussians' }))
        .prefault('gaussians')
        .describe('The functions of one position, or a list with a choice for each interval.'),
      time: oneWord(['midpoint', 'backward-euler'])
        .optional()
        .describe('Real time takes the first, and imaginary time the second.'),
    })
      .prefault({})
      .describe(MEANINGS.scheme),
    solver: solver(kit)
      .prefault({})
      .describe('How configuration space is cut, and the boxes are joined.'),
    output: outputSection(kit),
  });
}

/** A problem of electrons and nuclei. `docs/many-body.md` describes its keys. */
export type ManyBodyProblem = z.input<ReturnType<typeof manyBodySchema>>;

export type CheckedManyBody = z.output<ReturnType<typeof manyBodySchema>>;
