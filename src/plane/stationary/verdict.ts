// A small residual shows that a state is stationary, and not that it is the ground state of the equation.

import { largestPart } from '../../../numerics/complex.js';
import type { Failure } from '../../run/failure.js';
import type { Hamiltonian, Reading } from './hamiltonian.js';

/** Of the mass. Under `p1` a steep V leaves ripples in the tails of the ground state itself. */
const LEAST_LOBE = 1e-4;

/** Only the ground state has none. */
export function hasNodes({ patch, state }: Hamiltonian): boolean {
  return patch.norm(state.map((value) => Math.min(value, 0))) ** 2 > LEAST_LOBE;
}

export const WRONG_STATE: Failure = {
  status: 'tolerance-not-met',
  reason:
    'the state that was reached is stationary, but is not the ground state, since it changes ' +
    'sign. If the grid is coarse, use more cells or scheme.space fd2.',
};

/** A state this narrow is shaped by the grid, and may take long to settle on it. */
export function isAtGridScale({ patch }: Hamiltonian, { kinetic }: Reading): boolean {
  return kinetic > patch.gridEnergy / 4;
}

/** At a true minimum, halving the width raises the energy. If it lowers it, only the grid holds the state up. */
export function collapse(hamiltonian: Hamiltonian, reading: Reading): Failure | undefined {
  const { kinetic, nonlinearEnergy } = reading;
  const { grids, widths, layout } = hamiltonian.patch;
  const shortest = Math.min(...grids.map(({ from, to }) => to - from));
  // A state that fills the domain, as on a torus, cannot be squeezed without gaining edges.
  const isConfined = Math.sqrt((2 * layout.equation.kinetic) / kinetic) < shortest / 4;
  if (!(nonlinearEnergy < 0) || !isConfined) return undefined;
  if (4 * kinetic + hamiltonian.nonlinearEnergy(4) >= kinetic + nonlinearEnergy) return undefined;
  const reason =
    `the state collapses: the focusing nonlinearity squeezes it down to the cells, of width ` +
    `${Math.max(...widths).toPrecision(3)}, and a narrower one would have less energy still. ` +
    `Either there is no ground state at this mass, or the grid is too coarse for it. Lower the ` +
    `mass, or use more cells.`;
  return { status: 'diverged', reason };
}

function coarseness({ patch, state }: Hamiltonian): string[] {
  const { rows, ranks } = patch;
  const columns = patch.columnsOf(state);
  let jump = 0;
  for (let index = 0; index < state.length / rows; index++) {
    const [own, next] = [columns(index), columns(index + 1)];
    for (let row = 0; row < rows; row++) {
      const above = own[Math.min(row + 1, rows - 1)];
      jump = Math.max(jump, Math.abs(next[row] - own[row]), Math.abs(above - own[row]));
    }
  }
  if (ranks.largest(jump) <= ranks.largest(largestPart(state)) / 2) return [];
  return [
    'the grid does not resolve the state, which changes by over half its height in one cell. Use more cells.',
  ];
}

/** The linearised condition gives an answer even for a state that has no tail to imitate. */
function unbound({ tails, search }: Hamiltonian, { mu }: Reading): string[] {
  if (mu < tails.leastGap + search.lowest) return [];
  return [
    `the state's chemical potential, ${mu.toPrecision(6)}, is not below the potential on an ` +
      `absorbing side. Either the domain is too small, or this is no bound state.`,
  ];
}

/** What a user should know about a state that solves the discrete equation, and may still mislead. */
export function caveats(hamiltonian: Hamiltonian, reading: Reading): string[] {
  return [...coarseness(hamiltonian), ...unbound(hamiltonian, reading)];
}
