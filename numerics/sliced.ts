/**
 * Long work that yields wherever it may be paused or dropped. On the calling thread the pauses
 * let the event loop turn, which is what makes Ctrl-C and an AbortSignal prompt.
 */
export type Sliced<Result = void> = Generator<void, Result, void>;

/** Runs the work to its end with no pause. */
export function finish<Result>(work: Sliced<Result>): Result {
  for (;;) {
    const slice = work.next();
    if (slice.done) return slice.value;
  }
}
