// The output folder of one run, with its checkpoints.

import { mkdirSync } from 'node:fs';

import {
  checkpointFolder,
  type Identity,
  type Manifest,
  type Part,
  partName,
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
  }

  /** The steps that a checkpoint holds, if there is one. */
  get savedSteps(): number | undefined {
    return this.last?.steps;
  }

  /** Takes the folder for a run from the start. Its checkpoint stays through a second such start. */
  claim(replaces: boolean): void {
    const { out } = this;
    this.output.claim(() => {
      if (this.last) removeFiles(out);
      else if (replaces) removeRun(out);
    });
  }

  /** Before the first summary, so that a folder which has one can always be resumed. */
  open(): void {
    const { out, last, plan } = this;
    if (!this.takesCheckpoints && !last) return;
    this.last ??= this.manifest({ steps: 0, time: 0 }, 0, []);
    if (!plan.ranks.leads) return;
    mkdirSync(checkpointFolder(out), { recursive: true });
    takeOwnership(out);
    this.isOwner = true;
    if (!last) writeManifest(out, this.last, false);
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

  private manifest(moment: Moment, generation: number, parts: readonly Part[]): Manifest {
    return { generation, ...moment, ...(this.identity ??= identityOf(this.plan)), parts };
  }
}
