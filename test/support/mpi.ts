import { CLI, mishap, runProcess } from './shell.js';

/** More ranks than cores, and nothing but shared memory and the loopback between them. */
export const ONE_MACHINE = '--mca btl self,vader --mca oob_tcp_if_include lo'.split(' ');
export const ANY_MACHINE = '--allow-run-as-root --oversubscribe --bind-to none --mca pml ob1'.split(
  ' ',
);

/** A job that hangs fails its test, and leaves no process behind. */
export function mpirun(ranks, nodeArguments, options) {
  const launch = ['-np', String(ranks), '--timeout', '110', ...ANY_MACHINE, ...ONE_MACHINE];
  return runProcess('mpirun', [...launch, process.execPath, ...nodeArguments], options);
}

export function waverelaxOn(ranks, args, settings) {
  const { flags = [], env } = settings ? mishap(settings) : {};
  return mpirun(ranks, [...flags, CLI, ...args, '--mpi'], { env });
}
