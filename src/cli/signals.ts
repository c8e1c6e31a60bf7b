import { constants } from 'node:os';

const USUAL: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM'];

/** mpirun hands the last two on, and does not follow them with SIGKILL. */
export const JOB_SIGNALS: readonly NodeJS.Signals[] = [...USUAL, 'SIGUSR1', 'SIGUSR2'];

/** For a run that was stopped on another rank. */
export const TERMINATED = 128 + constants.signals.SIGTERM;

/** One Ctrl-C can arrive twice: from the terminal, and again from a launcher such as npx. */
const ECHO_MILLISECONDS = 500;

/**
 * The first signal stops the work in good order, and its reason is the exit code. A later one finds
 * no handler and ends the process.
 */
export function abortOnSignals(names = USUAL): AbortSignal {
  const controller = new AbortController();
  const release = (): void => names.forEach((name) => process.off(name, stop));
  const stop = (name: NodeJS.Signals): void => {
    controller.abort(128 + constants.signals[name]);
    setTimeout(release, ECHO_MILLISECONDS).unref();
  };
  for (const name of names) process.on(name, stop);
  return controller.signal;
}
