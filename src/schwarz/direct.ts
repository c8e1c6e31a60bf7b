// The direct interface method: solve (I − L) g = d outright, with no iteration.
//
// L is the interface matrix of Besse and Xing (Numer. Algorithms 74, 2017), who iterate on it.
// It is causal, so marching in time solves it exactly. If the equation does not vary, the same L
// serves every window, which leaves two local solves a window: one for d, and the commit.
//
// If it does vary, L is built anew for each step (Xing, arXiv:1603.00168). A nonlinear midpoint
// step has this solve inside its own iteration, so each of its iterates is the single-domain one.

import { MOST_CORRECTIONS, willSettleNext } from '../../equations/nonlinear-step.js';
import { impulses, type Waveforms } from '../../subdomains/ports.js';
import { UNSETTLED_STEP } from '../run/failure.js';
import type { InterfaceMethod, InterfaceMethodKind, MethodContext } from './interface-method.js';
import { fillMatrix, matrixBytes, matrixFrom, measureMatrix, objectionToMatrix } from './matrix.js';
import { systemOf } from './system.js';

async function inWindows({ sweeper, window, pacer }: MethodContext): Promise<InterfaceMethod> {
  const system = systemOf(await measureMatrix(sweeper, window), sweeper);
  return {
    async solve(g, steps) {
      await sweeper.source(g, steps);
      await pacer.run(system.solve(g, steps.to - steps.from));
      return undefined;
    },
  };
}

function stepByStep({ sweeper, character, pacer }: MethodContext): InterfaceMethod {
  const { ports } = sweeper;
  const matrix = matrixFrom(ports, impulses(ports, 1));
  const system = systemOf(matrix, sweeper);
  async function solveFrozen(g: Waveforms, step: number): Promise<void> {
    const { source, responses } = await sweeper.linearise(step);
    g.set(source);
    fillMatrix(matrix, ports, responses);
    system.refresh();
    await pacer.run(system.solve(g, 1));
  }
  return {
    async solve(g, { from: step }) {
      await solveFrozen(g, step);
      if (!character.isImplicit) return undefined;
      // The commit makes the last correction.
      for (let count = 0, previous = Infinity; count < MOST_CORRECTIONS; count++) {
        const change = await sweeper.correct(step, g);
        await solveFrozen(g, step);
        if (willSettleNext(change, previous)) return undefined;
        previous = change;
      }
      return UNSETTLED_STEP;
    },
  };
}

export const direct = {
  family: 'direct',
  measuresResidual: false,
  objection: objectionToMatrix,
  bytes: matrixBytes,
  create: (context) =>
    context.character.varies ? Promise.resolve(stepByStep(context)) : inWindows(context),
} satisfies InterfaceMethodKind;
