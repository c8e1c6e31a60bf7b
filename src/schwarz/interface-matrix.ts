// The interface matrix L of R(g) = L g + d (Besse and Xing, Numer. Algorithms 74, 2017).
//
// If the equation does not depend on t, each entry of L is lower-triangular Toeplitz in time, so
// the response to a unit impulse at the first step gives all of it. Subdomains do not see each
// other within a sweep: one sweep can strike every left port, and a second every right port.

import type { CausalMatrix } from '../../numerics/causal-system.js';
import { complexArray, setComplex } from '../../numerics/complex.js';
import {
  createWaveforms,
  OUTSIDE,
  partnerOf,
  type PortLayout,
  PORTS_PER_SUBDOMAIN,
  waveformIndex,
  type Waveforms,
} from '../../subdomains/ports.js';
import type { Sweeper } from '../../workers/executor.js';

async function impulseResponse(sweeper: Sweeper, side: number, steps: number): Promise<Waveforms> {
  const waveforms = createWaveforms(sweeper.ports, steps);
  for (let port = side; port < sweeper.ports.count; port += PORTS_PER_SUBDOMAIN) {
    setComplex(waveforms, port, 1, 0);
  }
  await sweeper.respond(waveforms, waveforms, steps);
  return waveforms;
}

/** What arrives at a port depends on what arrived at the inner ports of the subdomain that sent it. */
function pattern(ports: PortLayout): { rows: number[]; columns: number[] } {
  const rows: number[] = [];
  const columns: number[] = [];
  for (let row = 0; row < ports.count; row++) {
    const sender = partnerOf(ports, row);
    if (sender === OUTSIDE) continue;
    const first = sender - (sender % PORTS_PER_SUBDOMAIN);
    for (let column = first; column < first + PORTS_PER_SUBDOMAIN; column++) {
      if (partnerOf(ports, column) === OUTSIDE) continue;
      rows.push(row);
      columns.push(column);
    }
  }
  return { rows, columns };
}

/** L for windows of up to `lags` steps. It costs two sweeps. */
export async function measureInterfaceMatrix(
  sweeper: Sweeper,
  lags: number,
): Promise<CausalMatrix> {
  const { ports } = sweeper;
  const responses = [
    await impulseResponse(sweeper, 0, lags),
    await impulseResponse(sweeper, 1, lags),
  ];
  const { rows, columns } = pattern(ports);
  const values = complexArray(rows.length * lags);
  rows.forEach((row, entry) => {
    const response = responses[columns[entry] % PORTS_PER_SUBDOMAIN];
    for (let lag = 0; lag < lags; lag++) {
      const at = waveformIndex(ports, lag, row);
      setComplex(values, entry * lags + lag, response[at], response[at + 1]);
    }
  });
  return { size: ports.count, lags, rows, columns, values };
}
