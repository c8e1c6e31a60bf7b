// Builds the boxes of one thread.

import { hasVaryingImaginaryPart } from '../../equations/formula/analyse.js';
import { hasMovingTerms, type PlaneEquation } from '../../equations/plane.js';
import { type ComplexArray, largestPart } from '../../numerics/complex.js';
import { Arena } from '../../numerics/frontal/arena.js';
import { type GridShape, GridSystem, keptNodes } from '../../numerics/frontal/grid-system.js';
import { Scratch } from '../../numerics/scratch.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { OperatorTable } from '../../transmission/registry.js';
import type { LocalSolver } from '../local-solver.js';
import { ownedIn } from '../outline.js';
import { Box } from './box.js';
import { type Bench, BoxFields } from './box-fields.js';
import { loadsOnNodes, loadsOnProbes } from './box-loads.js';
import { BoxStepper } from './box-stepper.js';
import { Closure } from './closure.js';
import { type PlaneDecomposition, Tiling } from './decomposition.js';
import { pinsValues } from './links.js';
import { createMatrices } from './magnetic-matrices.js';
import { createView } from './magnetic-view.js';
import { PolarView } from './polar-view.js';
import { Sender } from './sender.js';

interface Workplace {
  readonly decomposition: PlaneDecomposition;
  readonly tiling: Tiling;
  readonly operators: OperatorTable;
  readonly arena: Arena;
  readonly bench: Bench;
}

function sharersIn({ nx, ny, keptSides }: GridShape): (node: number) => number {
  const factor = (place: number, count: number, first: number): number =>
    (place === 0 && keptSides[first]) || (place === count - 1 && keptSides[first + 1]) ? 2 : 1;
  return (node) => factor(Math.floor(node / ny), nx, 0) * factor(node % ny, ny, 2);
}

function mayGain({ potential, nonlinearity }: PlaneEquation, atStart: ComplexArray): boolean {
  const mayChange = [potential, nonlinearity].some(
    (field) =>
      field &&
      !('table' in field) &&
      ('callback' in field || hasVaryingImaginaryPart(field.expression)),
  );
  return mayChange || atStart.some((value, at) => at % 2 === 1 && value > 0);
}

function* buildBox(workplace: Workplace, subdomain: number): Sliced<LocalSolver> {
  const { decomposition, tiling, arena, bench } = workplace;
  const { equation, complements, outline, probes } = decomposition;
  const place = tiling.placeOf(subdomain);
  const kept = keptNodes(place.shape);
  const system = new GridSystem(place.shape, arena);
  const fields = new BoxFields(tiling, place, bench);
  const matrices = createMatrices(tiling, place);
  const potential = fields.potential(0, bench.product.borrow(system.values.length));
  const hasGain = mayGain(equation, potential);
  const closure = pinsValues(decomposition)
    ? undefined
    : new Closure({ ...workplace, place, matrices, kept, potential });
  const index = subdomain - ownedIn(outline).from;
  function* factor(stencil: ComplexArray): Sliced {
    const complement = complements?.blocks[index] ?? bench.complement.borrow(2 * kept.length ** 2);
    yield* system.factor(stencil, complement);
    if (complements) complements.versions[index]++;
    if (closure) yield* closure.factor(complement);
  }
  const parts = { equation, fields, matrices, system, bench, loads: loadsOnNodes(tiling, place) };
  const stepper = new BoxStepper(parts, factor);
  const state = yield* stepper.start();
  const sender = new Sender(
    tiling,
    matrices,
    probes[subdomain],
    sharersIn(place.shape),
    loadsOnProbes(tiling, place, probes[subdomain]),
  );
  const view = equation.polar ? new PolarView(tiling, place) : createView(tiling, place, matrices);
  return new Box(
    { ...parts, decomposition, subdomain, kept, stepper, sender, view, closure },
    state,
    { amplitude: largestPart(state.u), hasGain },
  );
}

export function boxBuilder(
  decomposition: PlaneDecomposition,
): (subdomains: readonly number[], operators: OperatorTable) => Sliced<LocalSolver[]> {
  return function* (subdomains, operators) {
    const bench: Bench = {
      densities: new Scratch(),
      sample: new Scratch(),
      product: new Scratch(),
      weighted: new Scratch(),
      source: new Scratch(),
      stencil: new Scratch(),
      complement: new Scratch(),
    };
    const workplace = {
      decomposition,
      operators,
      bench,
      tiling: new Tiling(decomposition),
      arena: new Arena(),
    };
    const boxes: LocalSolver[] = [];
    for (const subdomain of subdomains) boxes.push(yield* buildBox(workplace, subdomain));
    if (!hasMovingTerms(decomposition.equation)) workplace.arena.releaseWorkspace();
    return boxes;
  };
}
