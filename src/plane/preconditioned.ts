// Preconditioned iterations on a rectangle:  g ← g + (I − L̃)⁻¹ (R(g) − g).
//
// L̃ is the interface operator of the free equation (Besse and Xing, J. Sci. Comput. 72, 2017), or that of
// a coarser grid. It is too large to store, so boxes of their own apply it. As it is causal, I − L̃ is
// inverted step by step, each by GMRES.

import { gmres } from '../../numerics/accelerators/gmres.js';
import { addScaled, norm, setScaled } from '../../numerics/vectors.js';
import { ownedIn } from '../../subdomains/outline.js';
import type { PlaneDecomposition, PlaneLayout } from '../../subdomains/plane/decomposition.js';
import { createWaveforms, waveformIndex, type Waveforms } from '../../subdomains/ports.js';
import type { Wiring } from '../../subdomains/wiring.js';
import type { Executor } from '../../workers/executor.js';
import { sweepMap } from '../schwarz/classical.js';
import { iterativeMethod } from '../schwarz/iteration.js';
import { decompose } from './decompose.js';
import type { PlaneMethod, PlaneWorkshop } from './direct.js';
import { frozen, zeroField } from './fields.js';
import { transferBetween } from './transfer.js';

/** The outer iteration measures its own residual, so this only has to be well below its rate. */
const INNER_TOLERANCE = 1e-6;
const INNER_MEMORY = 60;
const MOST_CYCLES = 10;

const ONE_STEP = { from: 0, to: 1 };

/** Replaces r by x, where x = L̃ x + r within one step. */
async function solveStep(companion: Executor, values: Waveforms): Promise<void> {
  const across = companion.ranks;
  const size = norm(values, across);
  if (!(size > 0)) return;
  const right = setScaled(values.slice(), 1 / size, values);
  const apply = async (x: Waveforms, result: Waveforms): Promise<void> => {
    await companion.sweep(x, result, ONE_STEP, 'rest');
    addScaled(setScaled(result, -1, result), 1, x);
  };
  const carryOn = (estimate: number): Promise<boolean> =>
    Promise.resolve(estimate > INNER_TOLERANCE);
  const cycle = gmres.start(
    { length: values.length, across, isAffine: true, apply, carryOn },
    INNER_MEMORY,
  );
  const residual = right.slice();
  values.fill(0);
  for (let count = 0; count < MOST_CYCLES && norm(residual, across) > INNER_TOLERANCE; count++) {
    await cycle(values, residual);
    await apply(values, residual);
    addScaled(setScaled(residual, -1, residual), 1, right);
  }
  setScaled(values, size, values);
}

/** The same over a window. The companion's state carries what the earlier steps leave. */
async function solveWindow(
  companion: Executor,
  { outline }: PlaneDecomposition,
  values: Waveforms,
  steps: number,
): Promise<void> {
  const { from, to } = ownedIn(outline);
  const echo = createWaveforms(outline.ports, 1);
  if (steps > 1)
    await companion.restore(
      Array.from({ length: to - from }, (_, index) => ({ subdomain: from + index, memories: [] })),
    );
  for (let step = 0; step < steps; step++) {
    const own = values.subarray(
      waveformIndex(outline.ports, step, 0),
      waveformIndex(outline.ports, step + 1, 0),
    );
    const range = { start: step, from: step, to: step + 1 };
    if (step > 0) await companion.source(echo, range);
    await solveStep(companion, addScaled(own, 1, echo));
    if (step < steps - 1) await companion.commit(own, echo, range);
  }
}

type Preconditioner = (values: Waveforms, steps: number) => Promise<void>;

async function preconditionerFor(
  workshop: PlaneWorkshop,
  coarse?: PlaneLayout,
): Promise<Preconditioner> {
  const fine = workshop.settings.decomposition;
  const { equation } = coarse ?? fine;
  const steady = {
    ...equation,
    potential: coarse ? frozen(equation.potential) : zeroField(equation.potential.key),
    nonlinearity: undefined,
    loads: undefined,
    initial: zeroField('initial'),
  };
  const { rankStarts } = fine.outline.wiring as Wiring;
  const own = {
    ...decompose({ ...(coarse ?? fine), equation: steady }, workshop.pacer.ranks, rankStarts),
    keepsHistory: true,
  };
  const companion = await workshop.startBeside(own, { countsSweeps: false });
  if (!coarse) return (values, steps) => solveWindow(companion, own, values, steps);
  const [restrict, prolong] = [transferBetween(fine, own), transferBetween(own, fine)];
  // What the coarse grid cannot hold passes unchanged.
  return async (values, steps) => {
    const restricted = createWaveforms(own.outline.ports, steps);
    restrict(values, restricted);
    const solved = restricted.slice();
    await solveWindow(companion, own, solved, steps);
    const correction = new Float64Array(values.length);
    prolong(addScaled(solved, -1, restricted), correction);
    addScaled(values, 1, correction);
  };
}

/** By the free equation, unless a coarser layout is given. */
export function preconditionedBy(coarse?: PlaneLayout): PlaneMethod {
  return {
    family: 'accelerated',
    measuresResidual: true,
    hasCompanion: true,
    bytes: () => 0,
    async create(workshop) {
      const precondition = await preconditionerFor(workshop, coarse);
      return iterativeMethod(workshop, (window) => ({
        async update(g, result, origin) {
          await sweepMap(workshop)(window).update(g, result, origin);
          await precondition(result, window.to - window.from);
        },
      }));
    },
  };
}
