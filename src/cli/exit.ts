import { CommanderError } from 'commander';
import { InputError } from '../../equations/input-error.js';

const FAILED_RUN = 1;
const BAD_INPUT = 2;

/** Prints the error, and returns the exit code. A signal has set its own. */
export function reportError(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
  return Number(process.exitCode ?? (error instanceof InputError ? BAD_INPUT : FAILED_RUN));
}
