import type { Survey } from '../subdomains/survey.js';
import type { OperatorTable } from '../transmission/registry.js';
import type { Pacer } from './pacer.js';
import { type Assignment, Share, type Visit } from './share.js';

/** The calling thread has the table. A worker makes its own, from ours and these modules. */
export interface Operators {
  readonly table: OperatorTable;
  readonly modules: readonly string[];
}

/** The threads that own the shares. */
export interface Team {
  readonly survey: Survey;
  /** Returns when every share has carried out the visit. */
  visit(visit: Visit): Promise<void>;
  close(): Promise<void>;
}

/** The calling thread alone: nothing to start, and nothing to wait for. */
export async function startInProcess(
  assignment: Assignment,
  { table }: Operators,
  pacer: Pacer,
): Promise<Team> {
  const share = await pacer.run(Share.build(assignment, table));
  const { survey } = share;
  share.begin(survey);
  return {
    survey,
    visit: (visit) => pacer.run(share.visit(visit)),
    close: () => Promise.resolve(),
  };
}
