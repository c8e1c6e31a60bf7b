import { availableParallelism } from 'node:os';
import type { Field } from '../../equations/field.js';
import { InputError } from '../../equations/input-error.js';
import type { SolverContext } from './iteration-settings.js';
import type { CommonContext } from './route.js';

/** Why a run has to stay on the calling thread, if one of these is the cause. */
export function unsendableField(fields: readonly (Field | undefined)[]): string | undefined {
  const field = fields.find((one) => one && 'callback' in one);
  return (
    field && `${field.key} is a function, which other threads cannot call. Give it as a formula.`
  );
}

/** For each rank. Ranks take one unless told otherwise, since as a rule each has been given one core.
 `subdomains` is the fewest that a rank has. */
export function planThreads(
  { problem, ranks, warn }: SolverContext & Pick<CommonContext, 'ranks'>,
  subdomains: number,
  usual: number,
  obstacle: string | undefined,
): number {
  const given = problem.solver.threads;

  if (obstacle && (given ?? 1) > 1) throw new InputError('solver.threads', given, obstacle);
  if (given !== undefined && given > subdomains) {
    const whose = ranks.count > 1 ? ' of a rank' : '';
    warn(
      `solver.threads = ${given} is more than the number of subdomains${whose}: using ${subdomains}.`,
    );
  }
  if (ranks.count === 1) return obstacle ? 1 : Math.min(given ?? usual, subdomains);
  const threads = Math.min(given ?? 1, subdomains);
  if (threads > availableParallelism()) {
    warn(
      `solver.threads = ${threads} is more than the cores that a rank may use. Give mpirun ` +
        `--map-by slot:PE=${threads}, or --bind-to none.`,
    );
  }
  return threads;
}
