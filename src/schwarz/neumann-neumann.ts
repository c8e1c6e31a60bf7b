// Neumann–Neumann waveform relaxation (Gander, Kwok and Mandal, arXiv:1311.2709).
//
// Every subdomain takes the values h at its inner ends. The jump in flux that this leaves drives a
// second solve ψ, from rest, with Neumann ends and without any nonlinear term:
//
//     ∂n ψ = ∂n v_left + ∂n v_right,     h ← h − θ (ψ_left + ψ_right)
//
// With θ = ¼ this is exact at once for two subdomains that mirror each other.

import { addScaled, setScaled } from '../../numerics/vectors.js';
import { partnerOf, type Waveforms } from '../../subdomains/ports.js';
import { readEnds, writeEnds } from '../../workers/delivery.js';
import type { Sweeper } from '../../workers/executor.js';
import type { InterfaceMethodKind } from './interface-method.js';
import { iterativeMethod } from './iteration.js';

const [dirichlet, neumann] = [{ kind: 'dirichlet' }, { kind: 'neumann' }];

const USUAL_RELAXATION = 0.25;

/** Gives both ports of each interface the sum of their values. */
function sumAcross(g: Waveforms, { ports, ranks }: Sweeper): Waveforms {
  const data = { ports, values: g, width: 2 };
  const ends = ports.part && readEnds(data);
  for (let at = 0; at < g.length; at++) {
    const port = Math.floor(at / 2) % ports.count;
    const partner = partnerOf(ports, port);
    if (partner < port) continue;
    const across = at + 2 * (partner - port);
    g[at] += g[across];
    g[across] = g[at];
  }
  if (ends) {
    const [left, right] = ranks.shift(ends);
    writeEnds(data, [addScaled(left, 1, ends[0]), addScaled(right, 1, ends[1])]);
  }
  return g;
}

export const neumannNeumann = {
  options: (kit) => ({
    relaxation: kit.positive.default(USUAL_RELAXATION).describe('The weight of each update.'),
  }),
  family: 'accelerated',
  measuresResidual: true,
  joints: [{ own: dirichlet, reply: neumann }],
  hasCompanion: true,
  bytes: () => 0,
  async create(context, { relaxation }) {
    const { sweeper } = context;
    const correction = await context.companion([{ own: neumann, reply: dirichlet }]);
    return iterativeMethod(context, (window) => ({
      damping: relaxation / USUAL_RELAXATION,
      restrict: (h) => setScaled(h, 0.5, sumAcross(h, sweeper)),
      // Each side sends its flux along the other's normal, so these sums are minus the jump.
      async update(h, result, origin) {
        await sweeper.sweep(h, result, window, origin);
        await correction.sweep(sumAcross(result, sweeper), result, window, 'rest');
        setScaled(result, relaxation, sumAcross(result, sweeper));
      },
    }));
  },
} satisfies InterfaceMethodKind<{ readonly relaxation: number }>;
