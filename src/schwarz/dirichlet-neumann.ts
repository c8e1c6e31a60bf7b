// Dirichlet–Neumann waveform relaxation (Gander, Kwok and Mandal, arXiv:1311.2709).
//
// Even subdomains take values h at their inner ends, and send their fluxes. Odd ones take those,
// and send their values:
//
//     h ← h + θ (values − h)
//
// With θ = ½ this is exact at once for two subdomains that mirror each other. An iteration is two
// sweeps, in each of which half of the subdomains do work that counts.

import { addScaled, setScaled } from '../../numerics/vectors.js';
import {
  allPorts,
  placeOfPort,
  type PortLayout,
  PORTS_PER_SUBDOMAIN,
  type Waveforms,
} from '../../subdomains/ports.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import type { InterfaceMethodKind, MethodUse } from './interface-method.js';
import { iterativeMethod } from './iteration.js';

const [dirichlet, neumann] = [{ kind: 'dirichlet' }, { kind: 'neumann' }];

const USUAL_RELAXATION = 0.5;

const [VALUES, FLUXES] = [0, 1];

/** Zeroes the ports of the even or of the odd subdomains. */
function clear(g: Waveforms, ports: PortLayout, parity: number): Waveforms {
  for (let at = 0; at < g.length; at += 2 * PORTS_PER_SUBDOMAIN) {
    const subdomain = placeOfPort(ports, (at / 2) % ports.count) / PORTS_PER_SUBDOMAIN;
    if (subdomain % 2 === parity) g.fill(0, at, at + 2 * PORTS_PER_SUBDOMAIN);
  }
  return g;
}

function objection({ ports }: MethodUse): string | undefined {
  if (!ports.periodic || (allPorts(ports).count / PORTS_PER_SUBDOMAIN) % 2 === 0) return undefined;
  return 'its two kinds of subdomain take turns, so a periodic domain needs an even solver.subdomains.';
}

export const dirichletNeumann = {
  options: (kit) => ({
    relaxation: kit.positive.default(USUAL_RELAXATION).describe('The weight of each update.'),
  }),
  family: 'accelerated',
  measuresResidual: true,
  joints: [
    { own: dirichlet, reply: neumann },
    { own: neumann, reply: dirichlet },
  ],
  objection,
  bytes: ({ count }, window) => COMPLEX_BYTES * count * window,
  create(context, { relaxation }) {
    const { sweeper } = context;
    const { ports } = sweeper;
    return Promise.resolve(
      iterativeMethod(context, (window, length) => {
        const fluxes = new Float64Array(length);
        return {
          damping: relaxation / USUAL_RELAXATION,
          restrict: (h) => clear(h, ports, FLUXES),
          async update(h, result, origin) {
            await sweeper.sweep(h, fluxes, window, origin);
            await sweeper.sweep(
              addScaled(clear(fluxes, ports, VALUES), 1, h),
              result,
              window,
              origin,
            );
            setScaled(result, relaxation, addScaled(clear(result, ports, FLUXES), -1, h));
          },
          async complete(h) {
            await sweeper.sweep(h, fluxes, window, 'committed');
            addScaled(h, 1, clear(fluxes, ports, VALUES));
          },
        };
      }),
    );
  },
} satisfies InterfaceMethodKind<{ readonly relaxation: number }>;
