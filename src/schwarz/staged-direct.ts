// The direct interface method for a scheme in stages. For each column of a stage in turn it solves
//
//     (I − L) g = d
//
// where d is what the subdomains send for g = 0. L joins neighbours only, and is the same in every step.

import {
  BandedSolver,
  type Entries,
  type LinearSolver,
  ringOrdering,
} from '../../numerics/banded.js';
import { PackedFactors } from '../../numerics/packed-factors.js';
import { subdomainCount } from '../../subdomains/partition.js';
import {
  firstColumn,
  matrixCount,
  portsInColumn,
  portsOf,
  responsesOf,
  type StagedDecomposition,
} from '../../subdomains/staged/layout.js';
import { StageCounter } from '../../subdomains/staged/scheme.js';
import { UNSETTLED_STEP } from '../run/failure.js';
import type { InterfaceMethod, InterfaceMethodKind, SweepContext } from './interface-method.js';

function interfaceSolver(decomposition: StagedDecomposition, matrix: number): LinearSolver {
  const { layout } = decomposition;
  const size = portsInColumn(layout);
  const entries: Entries = (add) => {
    for (let port = 0; port < size; port++) add(port, port, 1, 0);
    for (let subdomain = 0; subdomain < subdomainCount(layout.partition); subdomain++) {
      const ports = portsOf(layout, subdomain);
      const responses = responsesOf(decomposition, matrix, subdomain);
      let at = 0;
      for (const { from } of ports) {
        for (const { to } of ports) add(to, from, -responses[at++], -responses[at++]);
      }
    }
  };
  return layout.periodic
    ? new BandedSolver(size, entries, ringOrdering)
    : new PackedFactors(size, entries);
}

function stageByStage(
  decomposition: StagedDecomposition,
  { sweeper }: SweepContext,
): InterfaceMethod {
  const { layout } = decomposition;
  const length = 2 * portsInColumn(layout);
  const solvers = Array.from({ length: matrixCount(layout) }, (_, matrix) =>
    interfaceSolver(decomposition, matrix),
  );
  const starts = layout.stages.map((_, stage) => length * firstColumn(layout, stage));
  return {
    async solve(g, { from: step }) {
      for (const counter = new StageCounter(layout); !counter.hasFailed;) {
        const { source } = await sweeper.linearise(step);
        layout.stages[counter.stage].forEach((matrix, column) => {
          const start = starts[counter.stage] + column * length;
          g.set(source.subarray(start, start + length), start);
          solvers[matrix].solve(g.subarray(start, start + length));
        });
        // The commit ends the last stage.
        if (counter.isLast) return undefined;
        counter.advance(await sweeper.correct(step, g));
      }
      return UNSETTLED_STEP;
    },
  };
}

/** The subdomains must have been built, since they measure L. */
export function stagedDirect(
  decomposition: StagedDecomposition,
): InterfaceMethodKind<object, SweepContext> {
  return {
    family: 'direct',
    linearises: true,
    measuresResidual: false,
    bytes: () => 0,
    create: (context) => Promise.resolve(stageByStage(decomposition, context)),
  };
}
