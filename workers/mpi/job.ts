// The life of an MPI job. What all ranks find out together, such as an iteration that does not
// converge, ends it in good order. A rank that fails alone tells the first, which listens whenever it
// waits or pauses. That one records and prints the failure, once, and then ends every rank.

import { InputError, show } from '../../equations/input-error.js';
import { ALONE, type Ranks, StoppedElsewhere } from '../ranks.js';
import { type Library, loadLibrary, refuseMpi } from './library.js';
import { MpiRanks, Tag } from './mpi-ranks.js';
import { type Address, nap, Requests } from './requests.js';

/** Only the calling thread talks to MPI. */
const THREAD_FUNNELED = 1;
const ANY_SOURCE = -1;

const REPORT_BYTES = 2 ** 14;

/** Where launchers say how many processes they have started. */
const SIZE_VARIABLES = ['OMPI_COMM_WORLD_SIZE', 'PMI_SIZE', 'SLURM_STEP_NUM_TASKS'];

/** A failure on its way to the first rank. */
interface Report {
  readonly rank: number;
  readonly reason: string;
  /** Of bad input. */
  readonly key?: string;
  readonly value?: unknown;
  readonly wasStopped?: boolean;
}

function reportOf(error: unknown, rank: number): Report {
  if (error instanceof StoppedElsewhere) return { rank, reason: '', wasStopped: true };
  if (!(error instanceof InputError)) {
    const reason = error instanceof Error ? error.message : String(error);
    return { rank, reason: reason.slice(0, REPORT_BYTES / 8) };
  }
  const { key, value, reason } = error;
  const isShort = value === undefined || JSON.stringify(value) === show(value);
  return {
    rank,
    key,
    value: isShort ? value : show(value),
    reason: reason.slice(0, REPORT_BYTES / 8),
  };
}

function errorOf({ rank, key, value, reason, wasStopped }: Report): Error {
  if (wasStopped) return new StoppedElsewhere();
  return key === undefined
    ? new Error(`on rank ${rank}, ${reason}`)
    : new InputError(key, value, reason);
}

export class Job {
  readonly world: Ranks;
  private readonly inbox = new Uint8Array(REPORT_BYTES);
  /** On the first rank, until a report has come. */
  private awaited?: Requests;

  private constructor(private readonly mpi: Library) {
    this.world = new MpiRanks(mpi, mpi.world, () => this.listen());
    if (this.world.leads)
      this.awaited = new Requests(mpi, 1).receive(this.inbox, this.forReports(ANY_SOURCE));
  }

  static join(): Job {
    const mpi = loadLibrary();
    // Open MPI changes the environment.
    const variable = SIZE_VARIABLES.find((name) => process.env[name] !== undefined);
    const launched = Number(variable && process.env[variable]);
    // A failure has been explained by the time that the job is aborted.
    process.env.OMPI_MCA_orte_execute_quiet ??= '1';
    mpi.Init_thread(null, null, THREAD_FUNNELED, new Int32Array(1));
    const job = new Job(mpi);
    if (job.world.count > 1 || !(launched > 1)) return job;
    job.finish();
    return refuseMpi(
      `${variable} is ${launched}, but Open MPI sees one process, so the launcher belongs to ` +
        `another MPI. Use the mpirun of Open MPI, or srun --mpi=pmix.`,
    );
  }

  /** The first so many ranks. All ranks must ask, and the others get nothing. */
  firstRanks(count: number): Ranks | undefined {
    const { mpi, world } = this;
    if (count === 1) return world.leads ? ALONE : undefined;
    const isMember = world.rank < count;
    const made = new BigUint64Array(1);
    // The split blocks, and cannot hear of a failure.
    world.meet();
    mpi.Comm_split(mpi.world, Number(isMember), world.rank, made);
    return isMember ? new MpiRanks(mpi, made[0], () => this.listen()) : undefined;
  }

  /** Ends the job in good order, once all ranks have come here. */
  finish(): void {
    const { mpi, world, awaited } = this;
    world.meet();
    if (awaited) {
      // No receive may be left open.
      new Requests(mpi, 1).send(new Uint8Array(1), this.forReports(0)).wait(() => undefined);
      awaited.wait(() => undefined);
    }
    mpi.Finalize();
  }

  /** On any rank but the first. It never returns, since the first ends the job. */
  giveUp(error: unknown): never {
    const report = Buffer.from(JSON.stringify(reportOf(error, this.world.rank)));
    const sending = new Requests(this.mpi, 1).send(report, this.forReports(0));
    for (;;) {
      sending.areOver();
      nap(10);
    }
  }

  /** Ends every rank at once. */
  abort(exitCode: number): void {
    this.mpi.Abort(this.mpi.world, exitCode);
  }

  private forReports(rank: number): Address {
    return { communicator: this.mpi.world, rank, tag: Tag.failure };
  }

  private listen(): void {
    if (!this.awaited?.areOver()) return;
    this.awaited = undefined;
    const text = Buffer.from(this.inbox.subarray(0, this.inbox.indexOf(0))).toString();
    throw errorOf(JSON.parse(text) as Report);
  }
}
