// The calling thread and its workers, one share each. Because the caller computes too, n threads
// need n cores and not n + 1, and it can spin at the gate without robbing a worker.

import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type Remote, wrap } from 'comlink';
import { InputError } from '../equations/input-error.js';
import type { Sliced } from '../numerics/sliced.js';
import { mergeSurveys, type Survey } from '../subdomains/survey.js';
import { endpointOf } from './endpoint.js';
import { createGateHandle, Gate, type GateHandle } from './gate.js';
import type { Pacer } from './pacer.js';
import { type Assignment, Share, type Visit } from './share.js';
import type { Operators, Team } from './team.js';
import type { Control } from './worker.js';

/** One worker. Whatever goes wrong with it fails the run through the pacer. */
class Member {
  private readonly worker: Worker;
  private readonly control: Remote<Control>;
  private dismissed = false;

  constructor(private readonly pacer: Pacer) {
    // The caller's flags may be ones that a worker refuses, such as --input-type.
    this.worker = new Worker(createRequire(import.meta.url).resolve('#worker'), { execArgv: [] });
    this.control = wrap<Control>(endpointOf(this.worker));
    this.worker.on('error', (error) => this.report(error));
    this.worker.on('exit', (code) => this.report(new Error(`it exited with code ${code}`)));
  }

  /** Gives nothing if it has failed the run. */
  async build(
    assignment: Assignment,
    modules: readonly string[],
  ): Promise<{ survey: Survey } | undefined> {
    try {
      const built = await this.control.build(assignment, modules);
      if ('survey' in built) return built;
      this.pacer.fail(new InputError(built.key, built.value, built.reason));
    } catch (error) {
      this.pacer.fail(error as Error);
    }
    return undefined;
  }

  serve(handle: GateHandle, survey: Survey): void {
    this.control.serve(handle, survey).catch((error: unknown) => this.pacer.fail(error as Error));
    // A script that leaves a decomposition open must still come to an end.
    this.worker.unref();
  }

  async dismiss(): Promise<void> {
    this.dismissed = true;
    this.worker.ref();
    await this.worker.terminate();
  }

  private report(cause: unknown): void {
    if (this.dismissed) return;
    const reason = cause instanceof Error ? cause.message : String(cause);
    this.pacer.fail(new Error(`a worker thread died: ${reason}`, { cause }));
  }
}

export async function startThreads(
  [own, ...others]: readonly Assignment[],
  { table, modules }: Operators,
  pacer: Pacer,
): Promise<Team> {
  const members: Member[] = [];
  const close = async (): Promise<void> => {
    await Promise.all(members.map((member) => member.dismiss()));
  };
  try {
    while (members.length < others.length) members.push(new Member(pacer));
    const building = Promise.all(
      members.map((member, index) => member.build(others[index], modules)),
    );
    const share = await pacer.run(Share.build(own, table));
    const built = await pacer.wait(building);
    const survey = mergeSurveys([share, ...built.filter((part) => part !== undefined)]);

    const handle = createGateHandle(members.length < availableParallelism());
    const gate = new Gate(handle);
    for (const member of members) member.serve(handle, survey);
    share.begin(survey);
    function* together(visit: Visit): Sliced {
      gate.post(visit, members.length);
      yield* share.visit(visit);
      yield* gate.untilSignedOff();
    }
    return { survey, visit: (visit) => pacer.run(together(visit)), close };
  } catch (error) {
    await close();
    throw error;
  }
}
