/** The least product of twos, threes and fives from this length up. One too long to count is kept. */
export function quickLengthFrom(least: number): number {
  if (!Number.isSafeInteger(least)) return least;
  let best = Infinity;
  for (let fives = 1; fives < 5 * least; fives *= 5) {
    for (let odd = fives; odd < 3 * least; odd *= 3) {
      let length = odd;
      while (length < least) length *= 2;
      best = Math.min(best, length);
    }
  }
  return best;
}
