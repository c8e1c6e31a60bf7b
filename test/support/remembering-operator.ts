/** S vₙ = present · vₙ + Σ_{k<n} 0.8^{n−k} (2 − i) v_k: tests that histories are rolled back. */
export function rememberingOperator() {
  let sum = { re: 0, im: 0 };
  return {
    terms: () => ({
      present: { re: 3, im: -7 },
      past: { re: 2 * sum.re + sum.im, im: 2 * sum.im - sum.re },
    }),
    record: ({ re, im }) => void (sum = { re: 0.8 * (sum.re + re), im: 0.8 * (sum.im + im) }),
    save: () => Float64Array.of(sum.re, sum.im),
    restore: ([re, im]) => void (sum = { re, im }),
  };
}
