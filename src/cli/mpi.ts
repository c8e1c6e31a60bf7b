// A command as one rank of an MPI job. `workers/mpi/job.ts` says how a job ends.

import type { Job } from '../../workers/mpi/job.js';
import { StoppedElsewhere } from '../../workers/ranks.js';
import { breaksJob, SolveError } from '../run/failure.js';
import { reportError } from './exit.js';

export const MPI_FLAG = ['--mpi', 'run as one rank of an MPI job, under mpirun'] as const;

/** The first rank adds the status and the step itself. */
function causeOf(error: unknown): unknown {
  if (!(error instanceof SolveError)) return error;
  return error.status === 'aborted' ? new StoppedElsewhere() : error.cause;
}

/** Only the first rank prints an error, and ends with its exit code. */
export async function asJob(work: (job: Job) => Promise<void>): Promise<void> {
  const { Job } = await import('../../workers/mpi/job.js');
  const job = Job.join();
  const { leads } = job.world;
  let agreed: unknown;
  try {
    await work(job).catch((error: unknown) => {
      if (breaksJob(error, job.world)) throw error;
      agreed = error;
    });
    // The launcher ends the other ranks as soon as one has left, so the message goes first.
    if (agreed && leads) process.exitCode = reportError(agreed);
    job.finish();
  } catch (error) {
    if (leads) job.abort(reportError(error));
    else job.giveUp(causeOf(error));
  }
}
