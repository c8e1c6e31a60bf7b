import type { SubdomainState } from '../subdomains/local-solver.js';
import type { SubdomainRange } from '../subdomains/partition.js';
import { builderOf, outlineOf } from '../subdomains/registry.js';
import { mergeSurveys, type Survey } from '../subdomains/survey.js';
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
  save(range: SubdomainRange): Promise<SubdomainState[]>;
  restore(states: readonly SubdomainState[]): Promise<void>;
  close(): Promise<void>;
}

/** Of all ranks, unless this one has every subdomain. */
export function completeSurvey(
  survey: Survey,
  { decomposition }: Assignment,
  { ranks }: Pacer,
): Survey {
  return outlineOf(decomposition).owned ? mergeSurveys(ranks.share({ survey })) : survey;
}

/** The calling thread alone: nothing to start, and nothing to wait for. */
export async function startInProcess(
  assignment: Assignment,
  { table }: Operators,
  pacer: Pacer,
): Promise<Team> {
  const share = await pacer.run(
    Share.build(assignment, await builderOf(assignment.decomposition), table),
  );
  const survey = completeSurvey(share.survey, assignment, pacer);
  share.begin(survey);
  return {
    survey,
    visit: (visit) => pacer.run(share.visit(visit)),
    save: (range) => Promise.resolve(share.save(range)),
    restore: (states) => Promise.resolve(share.restore(states)),
    close: () => Promise.resolve(),
  };
}
