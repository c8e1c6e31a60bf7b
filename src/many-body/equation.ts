// From a many-body problem as given to its equation.

import { substitute } from '../../equations/formula/analyse.js';
import { readFormula } from '../../equations/formula/read.js';
import { InputError } from '../../equations/input-error.js';
import {
  type ManyBodyEquation,
  type Parity,
  positionNames,
  type Term,
} from '../../equations/many-body.js';
import { brief, counted, parameterRows, type Row } from '../describe/text.js';
import type { CheckedFormula } from '../problem/formulas.js';
import type { CheckedManyBody } from './schema.js';

const PARITIES = { none: 0, symmetric: 1, singlet: 1, antisymmetric: -1, triplet: -1 } as const;

function termOf(key: string, { given, expression }: CheckedFormula): Term {
  return { key, given, expression };
}

function parityOf({ symmetry, electrons }: CheckedManyBody['equation']): Parity {
  if (electrons === 2 || (symmetry !== 'singlet' && symmetry !== 'triplet'))
    return PARITIES[symmetry];
  const reason = `it names a state of two electrons, and there ${electrons === 1 ? 'is' : 'are'} ${electrons}. Use symmetric or antisymmetric.`;
  throw new InputError('equation.symmetry', symmetry, reason);
}

function fieldsOf({ laser, electrons, symmetry }: CheckedManyBody['equation']): Term[] {
  const key = 'equation.laser.field';
  if (!laser) return [];
  if (!Array.isArray(laser.field)) return new Array<Term>(electrons).fill(termOf(key, laser.field));
  const given = laser.field.map((field) => field.given);
  if (given.length !== electrons)
    throw new InputError(key, given, `must have one for each of the ${electrons} electrons.`);
  if (symmetry !== 'none')
    throw new InputError(key, given, 'a field for each electron needs the equation.symmetry none.');
  return laser.field.map((field, index) => termOf(`${key}[${index}]`, field));
}

/** It has no node where the lowest state has none, so the two always overlap. */
function usualStart({ equation, domain: { x } }: CheckedManyBody): CheckedFormula {
  const names = positionNames(equation.electrons);
  const [centre, width] = [(x.from + x.to) / 2, (x.to - x.from) / 4];
  const squares = names.map((name) => `((${name} - (${centre}))/${width})^2`);
  const differences = names.flatMap((name, index) =>
    names.slice(index + 1).map((later) => `(${name} - ${later})`),
  );
  const factors = [
    ...(parityOf(equation) < 0 ? differences : []),
    `exp(-(${squares.join(' + ')}))`,
  ];
  const given = factors.join('*');
  return { given, ...readFormula(given, new Map(), names) };
}

function startOf(problem: CheckedManyBody): Term {
  const { initial, groundState, equation } = problem;
  if (!initial && !groundState)
    throw new InputError('initial', undefined, 'is missing. A run in time needs it.');
  const { given, expression } = initial ?? usualStart(problem);
  const columns = positionNames(equation.electrons).map(
    (name, index) => [name, { kind: 'column', index }] as const,
  );
  return { key: 'initial', given, expression: substitute(expression, Object.fromEntries(columns)) };
}

export function manyBodyEquation(problem: CheckedManyBody): ManyBodyEquation {
  const { electrons, kinetic, nuclei, softening, repulsion, potential } = problem.equation;
  return {
    ...{ electrons, kinetic, nuclei, softening, repulsion },
    potential: termOf('equation.potential', potential),
    fields: fieldsOf(problem.equation),
    parity: parityOf(problem.equation),
    initial: startOf(problem),
  };
}

export function equationRows(problem: CheckedManyBody): Row[] {
  const { equation, initial, time, parameters } = problem;
  const { electrons, kinetic, nuclei, softening, repulsion, potential, symmetry, laser } = equation;
  const left = time ? (time.imaginary ? '-psi_t' : 'i psi_t') : 'E psi';
  const core = (distance: string): string => `sqrt((${distance})^2 + ${brief(softening)}^2)`;
  const offset = (position: number): string =>
    position === 0 ? 'x' : `x ${position < 0 ? '+' : '-'} ${brief(Math.abs(position))}`;
  const attractions = nuclei.map(
    ({ charge, position }) => ` - ${brief(charge)}/${core(offset(position))}`,
  );
  const fields = [laser?.field ?? []].flat().map(({ reading }) => reading);
  const rows: Row[] = [
    ['equation', `${left} = (sum of h over electrons + sum of w over pairs) psi`],
    ['electrons', `${counted(electrons, 'electron')}, symmetry ${symmetry}`],
    ['h', `-${brief(kinetic)} d_xx + v(x)${laser ? ' + x E(t)' : ''}`],
    ['v(x)', `${potential.reading}${attractions.join('')}`],
    ['w', `${brief(repulsion)}/${core('xi - xj')}`],
    ['E(t)', fields.join('; ')],
    [time ? 'psi(0)' : 'start', initial?.reading ?? ''],
    ...parameterRows(parameters),
  ];
  return rows.filter(([, text]) => text !== '');
}
