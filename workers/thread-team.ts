// The calling thread and its workers, one share each. Because the caller computes too, n threads
// need n cores and not n + 1, and it can spin at the gate without robbing a worker.

import { availableParallelism } from 'node:os';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { transfer } from 'comlink';
import { InputError } from '../equations/input-error.js';
import type { Sliced } from '../numerics/sliced.js';
import type { SubdomainState } from '../subdomains/local-solver.js';
import type { SubdomainRange } from '../subdomains/partition.js';
import { builderOf } from '../subdomains/registry.js';
import { mergeSurveys, type Survey } from '../subdomains/survey.js';
import { createGateHandle, Gate } from './gate.js';
import { Member } from './member.js';
import type { Pacer } from './pacer.js';
import { Action, type Assignment, Share, type Visit } from './share.js';
import { completeSurvey, type Operators, type Team } from './team.js';

/** Gives nothing if it has failed the run. */
async function build(
  { control }: Member,
  assignment: Assignment,
  modules: readonly string[],
  pacer: Pacer,
): Promise<{ survey: Survey } | undefined> {
  try {
    const built = await control.build(assignment, modules);
    if ('survey' in built) return built;
    pacer.fail(new InputError(built.key, built.value, built.reason));
  } catch (error) {
    pacer.fail(error as Error);
  }
  return undefined;
}

/** A worker that serves never turns its event loop, so states go by a port that both sides poll. */
interface Colleague {
  readonly member: Member;
  readonly mail: MessagePort;
  readonly subdomains: ReadonlySet<number>;
}

class ThreadTeam implements Team {
  private readonly gate: Gate;
  private readonly colleagues: readonly Colleague[];

  constructor(
    private readonly share: Share,
    workers: readonly (readonly [Member, Assignment])[],
    readonly survey: Survey,
    private readonly pacer: Pacer,
  ) {
    const handle = createGateHandle(workers.length < availableParallelism());
    this.gate = new Gate(handle);
    this.colleagues = workers.map(([member, { subdomains }]) => {
      const { port1: mail, port2: theirs } = new MessageChannel();
      member.leaveTo(member.control.serve(handle, survey, transfer(theirs, [theirs as never])));
      return { member, mail, subdomains: new Set(subdomains) };
    });
    share.begin(survey);
  }

  visit(visit: Visit): Promise<void> {
    return this.pacer.run(this.together(visit, this.share.visit(visit)));
  }

  async save(range: SubdomainRange): Promise<SubdomainState[]> {
    await this.ask(Action.save, range);
    const theirs = this.colleagues.flatMap(
      ({ mail }) => receiveMessageOnPort(mail)?.message as SubdomainState[],
    );
    return [...this.share.save(range), ...theirs];
  }

  async restore(states: readonly SubdomainState[]): Promise<void> {
    for (const { mail, subdomains } of this.colleagues)
      mail.postMessage(states.filter(({ subdomain }) => subdomains.has(subdomain)));
    await this.ask(Action.restore, { from: 0, to: 0 });
    this.share.restore(states);
  }

  async close(): Promise<void> {
    for (const { mail } of this.colleagues) mail.close();
    await Promise.all(this.colleagues.map(({ member }) => member.dismiss()));
  }

  private ask(action: Visit['action'], range: SubdomainRange): Promise<void> {
    return this.pacer.run(
      this.together({ action, ...range, start: 0, sourceSteps: 0, linearises: 0 }),
    );
  }

  private *together(visit: Visit, own?: Sliced): Sliced {
    this.gate.post(visit, this.colleagues.length);
    if (own) yield* own;
    yield* this.gate.untilSignedOff();
  }
}

export async function startThreads(
  [own, ...others]: readonly Assignment[],
  { table, modules }: Operators,
  pacer: Pacer,
): Promise<Team> {
  const workers: [Member, Assignment][] = [];
  try {
    for (const assignment of others) workers.push([new Member(pacer), assignment]);
    const building = Promise.all(
      workers.map(([member, assignment]) => build(member, assignment, modules, pacer)),
    );
    const share = await pacer.run(Share.build(own, await builderOf(own.decomposition), table));
    const built = await pacer.wait(building);
    const survey = mergeSurveys([share, ...built.filter((part) => part !== undefined)]);
    return new ThreadTeam(share, workers, completeSurvey(survey, own, pacer), pacer);
  } catch (error) {
    await Promise.all(workers.map(([member]) => member.dismiss()));
    throw error;
  }
}
