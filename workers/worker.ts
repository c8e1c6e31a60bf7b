// The entry point of a worker thread. It loads no parser and no schema.

import { type MessagePort, parentPort, receiveMessageOnPort } from 'node:worker_threads';
import { expose } from 'comlink';
import { InputError } from '../equations/input-error.js';
import { finish } from '../numerics/sliced.js';
import type { SubdomainState } from '../subdomains/local-solver.js';
import { builderOf } from '../subdomains/registry.js';
import { Hand } from '../subdomains/stationary/hand.js';
import type { Workspace } from '../subdomains/stationary/workspace.js';
import type { Survey } from '../subdomains/survey.js';
import { loadOperators } from '../transmission/plugin.js';
import { Board, type BoardHandle } from './board.js';
import { endpointOf } from './endpoint.js';
import { Gate, type GateHandle } from './gate.js';
import { Action, type Assignment, Share } from './share.js';

/** A refusal goes back as data, because an error loses its class and fields on the way. */
type Built = { readonly survey: Survey } | Pick<InputError, 'key' | 'value' | 'reason'>;

class Control {
  private share?: Share;

  async build(assignment: Assignment, modules: readonly string[]): Promise<Built> {
    try {
      const builder = await builderOf(assignment.decomposition);
      this.share = finish(Share.build(assignment, builder, await loadOperators(modules)));
      return { survey: this.share.survey };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { key: error.key, value: error.value, reason: error.reason };
    }
  }

  /** Carries out visits until the thread is terminated. It returns only by throwing. */
  serve(handle: GateHandle, survey: Survey, mail: MessagePort): void {
    const { share } = this;
    if (!share) throw new Error('serve was called before build');
    const gate = new Gate(handle);
    share.begin(survey);
    for (;;) {
      const visit = gate.nextVisit();
      if (visit.action === Action.save) mail.postMessage(share.save(visit));
      else if (visit.action === Action.restore)
        share.restore(receiveMessageOnPort(mail)?.message as SubdomainState[]);
      else finish(share.visit(visit));
      gate.signOff();
    }
  }

  /** Likewise, for the orders of a stationary run. */
  lendHand(handle: BoardHandle, workspace: Workspace): void {
    const board = new Board(handle);
    const hand = new Hand(workspace);
    for (;;) {
      for (let range = board.claim(); range; range = board.claim()) {
        hand.carryOut(board.readOrder(), range);
        board.finish();
      }
      board.awaitWork();
    }
  }
}

export type { Control };

if (parentPort) expose(new Control(), endpointOf(parentPort));
