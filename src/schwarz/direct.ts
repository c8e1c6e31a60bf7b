// The direct interface method: solve (I − L) g = d outright, with no iteration.
//
// L is the interface matrix of Besse and Xing (Numer. Algorithms 74, 2017), who iterate on it.
// It is causal, so marching in time solves it exactly. The same L serves every window, which
// leaves two local solves a window: one for d, and the commit.

import { chainOrdering, ringOrdering } from '../../numerics/banded.js';
import { CausalSystem, causalSystemBytes } from '../../numerics/causal-system.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { PORTS_PER_SUBDOMAIN } from '../../subdomains/ports.js';
import { measureInterfaceMatrix } from './interface-matrix.js';
import type { InterfaceMethodKind } from './interface-method.js';

export const direct: InterfaceMethodKind = {
  startsFromSource: true,

  bytes({ count }, window) {
    const entries = PORTS_PER_SUBDOMAIN * count;
    const impulseResponses = COMPLEX_BYTES * entries * window;
    return impulseResponses + causalSystemBytes(count, entries, window);
  },

  async create(sweeper, window, pacer) {
    const matrix = await measureInterfaceMatrix(sweeper, window);
    const ordering = sweeper.ports.periodic ? ringOrdering : chainOrdering;
    const system = new CausalSystem(matrix, ordering, { grows: sweeper.survey.hasGain });
    return {
      async solve(g, steps) {
        await sweeper.source(g, steps);
        await pacer.run(system.solve(g, steps));
        return 0;
      },
    };
  },
};
