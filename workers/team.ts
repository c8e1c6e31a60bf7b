import type { Pacer } from './pacer.js';
import { type Assignment, Share, type Visit } from './share.js';

/** The threads that own the shares. */
export interface Team {
  /** The largest of the shares' amplitudes. */
  readonly amplitude: number;
  /** Returns when every share has carried out the visit. */
  visit(visit: Visit): Promise<void>;
  close(): Promise<void>;
}

/** The calling thread alone: nothing to start, and nothing to wait for. */
export async function startInProcess(assignment: Assignment, pacer: Pacer): Promise<Team> {
  const share = await pacer.run(Share.build(assignment));
  const { amplitude } = share;
  share.begin(amplitude);
  return {
    amplitude,
    visit: (visit) => pacer.run(share.visit(visit)),
    close: () => Promise.resolve(),
  };
}
