/** Completes sums and maxima over a vector of which other processes hold parts. */
export interface Reduction {
  sums(values: readonly number[]): readonly number[];
  largest(value: number): number;
}

/** For a vector that is all here. */
export const NO_REDUCTION: Reduction = { sums: (values) => values, largest: (value) => value };
