// The interface matrix L of R(g) = L g + d (Besse and Xing, Numer. Algorithms 74, 2017).
//
// If the equation does not depend on t, each entry of L is lower-triangular Toeplitz in time, so
// the response to a unit impulse at the first step gives all of it. Subdomains do not see each
// other within a sweep: one sweep can strike every left port, and a second every right port.
// Otherwise the same holds for a window of one step, with a new L at each (Xing, arXiv:1603.00168).

import type { CausalMatrix } from '../../numerics/causal-matrix.js';
import { causalSystemBytes } from '../../numerics/causal-system.js';
import { COMPLEX_BYTES, complexArray, setComplex } from '../../numerics/complex.js';
import {
  createWaveforms,
  impulses,
  OUTSIDE,
  partnerOf,
  type PortLayout,
  PORTS_PER_SUBDOMAIN,
  waveformIndex,
  type Waveforms,
} from '../../subdomains/ports.js';
import type { Sweeper } from '../../workers/executor.js';
import type { Ranks } from '../../workers/ranks.js';
import type { MethodUse } from './interface-method.js';

/**
 * What arrives at a port depends on what arrived at the inner ports of the subdomain that sent it.
 * The ports of a rank make a full ring, with zeros for any outer end.
 */
function pattern({ count, periodic, part }: PortLayout): { rows: number[]; columns: number[] } {
  const ports = { count, periodic: periodic || part !== undefined };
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

/** Overwrites the values of L with those in its responses to the two `impulses`. */
export function fillMatrix(
  { lags, rows, columns, values }: CausalMatrix,
  ports: PortLayout,
  responses: readonly Waveforms[],
): void {
  for (let entry = 0; entry < rows.length; entry++) {
    const response = responses[columns[entry] % PORTS_PER_SUBDOMAIN];
    for (let lag = 0; lag < lags; lag++) {
      const at = waveformIndex(ports, lag, rows[entry]);
      setComplex(values, entry * lags + lag, response[at], response[at + 1]);
    }
  }
}

/** L, from its responses to the two `impulses`. */
export function matrixFrom(ports: PortLayout, responses: readonly Waveforms[]): CausalMatrix {
  const lags = responses[0].length / waveformIndex(ports, 1, 0);
  const { rows, columns } = pattern(ports);
  const matrix = {
    size: ports.count,
    lags,
    rows,
    columns,
    values: complexArray(rows.length * lags),
  };
  fillMatrix(matrix, ports, responses);
  return matrix;
}

/** It costs two sweeps. */
export async function measureResponses(sweeper: Sweeper, lags: number): Promise<Waveforms[]> {
  const responses = impulses(sweeper.ports, lags);
  for (const response of responses)
    await sweeper.sweep(response, response, { from: 0, to: lags }, 'rest');
  return responses;
}

/** L of an equation that does not vary, for windows of up to `lags` steps. */
export async function measureMatrix(sweeper: Sweeper, lags: number): Promise<CausalMatrix> {
  return matrixFrom(sweeper.ports, await measureResponses(sweeper, lags));
}

/** The reverse of `matrixFrom`. */
export function responsesOf(
  { lags, rows, columns, values }: CausalMatrix,
  ports: PortLayout,
): Waveforms[] {
  const responses = [createWaveforms(ports, lags), createWaveforms(ports, lags)];
  rows.forEach((row, entry) => {
    const response = responses[columns[entry] % PORTS_PER_SUBDOMAIN];
    for (let lag = 0, at = 2 * entry * lags; lag < lags; lag++, at += 2)
      setComplex(response, waveformIndex(ports, lag, row) / 2, values[at], values[at + 1]);
  });
  return responses;
}

/**
 * The first and the last row of a rank's L were measured on its neighbours. This gives them back, so
 * that the product is what the rank's own subdomains send, before it is delivered.
 */
export function undelivered(matrix: CausalMatrix, ranks: Ranks): CausalMatrix {
  const values = matrix.values.slice();
  const row = 2 * PORTS_PER_SUBDOMAIN * matrix.lags;
  const [leavingLeft, leavingRight] = ranks.shift([values.subarray(0, row), values.subarray(-row)]);
  values.set(leavingRight);
  values.set(leavingLeft, values.length - row);
  return { ...matrix, values };
}

export function matrixBytes({ count }: PortLayout, window: number): number {
  const entries = PORTS_PER_SUBDOMAIN * count;
  return COMPLEX_BYTES * entries * window + causalSystemBytes(count, entries, window);
}

export function objectionToMatrix({ varies, isNonlinear, window }: MethodUse): string | undefined {
  if (!varies || window === 1) return undefined;
  const cause = isNonlinear
    ? 'a nonlinear equation has none'
    : 'with a potential that depends on t it would take two sweeps for every step';
  return (
    `it needs the interface matrix of a window of ${window} steps, and ${cause}. Set ` +
    `solver.window to 1, or use the method preconditioned.`
  );
}
