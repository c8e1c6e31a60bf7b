// The output folder of one run, with its checkpoints.

import { InputError } from '../../equations/input-error.js';

import {
  type Identity,
  type Manifest,
  type Part,
  partName,
  readManifest,
  removeOtherParts,
  writeManifest,
} from '../files/checkpoint/manifest.js';
import { releaseOwnership, takeOwnership } from '../files/checkpoint/owner.js';
import { PartWriter } from '../files/checkpoint/parts.js';
import { removeFiles, removeRun } from '../files/output-folder.js';
import { OutputWriter } from '../files/output-writer.js';
import type { AnyPlan } from '../plan/plan.js';
import { identityOf } from './identity.js';
import type { Keeper } from './keeping.js';

/** Where a run stands. */
type Moment = Pick<Manifest, 'steps' | 'time'>;

export class Storage {
  readonly output: OutputWriter;
  private identity?: Identity;
  private isOwner = false;

  /** `last` is the checkpoint that the run goes on from. */
  constructor(
    private readonly out: string,
    private readonly plan: AnyPlan,
    private readonly takesCheckpoints: boolean,
    private last?: Manifest,
  ) {
    this.output = new OutputWriter(out, plan);
    if (last && plan.ranks.leads) this.takeOver(last);
  }

  /** The steps that a checkpoint holds, if there is one. */
  get savedSteps(): number | undefined {
    return this.last?.steps;
  }

  /** Takes the folder for a run from the start. Its checkpoint stays through a second such start. */
  claim(replaces: boolean): void {
    const { out } = this;
    this.output.claim(() => {
      if (!this.isOwner) this.own();
      if (this.last) removeFiles(out);
      else if (replaces) removeRun(out);
    });
  }

  /** Before the first summary, so that a folder which has one can always be resumed. */
  open(): void {
    const { out, last, plan } = this;
    if (!this.takesCheckpoints && !last) return;
    const { steps = 0, time = 0, generation = 0, parts = [] } = last ?? {};
    this.last = this.manifest({ steps, time }, generation, parts);
    if (!plan.ranks.leads) return;
    // A run that will take no checkpoint must still leave word of how far it goes.
    if (parts.length === 0 || !this.takesCheckpoints)
      writeManifest(out, this.last, parts.length > 0);
    removeOtherParts(out, this.last.parts);
  }

  /**
   * The last checkpoint stands until all of this one is on the disk. A run that ends with nothing
   * earlier to lose need not wait for the disk.
   */
  async checkpoint(
    moment: Moment,
    isFinal: boolean,
    save: (keeper: Keeper) => Promise<void>,
  ): Promise<void> {
    const { out, last } = this;
    const { ranks } = this.plan;
    const generation = (last?.generation ?? 0) + 1;
    const isDurable = !isFinal || (last?.parts.length ?? 0) > 0;
    const writer = new PartWriter(out, partName(generation, ranks.rank), ranks.leads);
    let own: Part | undefined;
    try {
      await save(writer);
      if (isDurable) this.output.flush();
      own = writer.finish(isDurable);
    } finally {
      if (!own) writer.discard();
    }
    const manifest = this.manifest(moment, generation, ranks.share(own));
    try {
      if (ranks.leads) writeManifest(out, manifest, isDurable);
      this.last = manifest;
    } finally {
      if (ranks.leads) removeOtherParts(out, this.last?.parts ?? []);
    }
    ranks.meet();
  }

  close(): void {
    if (this.isOwner) releaseOwnership(this.out);
  }

  private own(): void {
    takeOwnership(this.out);
    this.isOwner = true;
  }

  /** Another process may have resumed the run since its checkpoint was read. */
  private takeOver(last: Manifest): void {
    const { out } = this;
    try {
      this.own();
      if (readManifest(out).generation === last.generation) return;
      throw new InputError('out', out, 'another process has just moved its run on. Try again.');
    } catch (error) {
      this.close();
      throw error instanceof InputError
        ? error
        : new InputError('out', out, (error as Error).message);
    }
  }

  private manifest(moment: Moment, generation: number, parts: readonly Part[]): Manifest {
    return { generation, ...moment, ...(this.identity ??= identityOf(this.plan)), parts };
  }
}
