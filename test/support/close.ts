import { expect } from 'vitest';

/** Interleaved values of a result's state, a list of complex numbers, or an array already so. */
export function flat(values) {
  if (values.re?.data) return values.re.data;
  if (typeof values === 'number') return [values];
  if ('re' in values) return [values.re, values.im];
  return typeof values[0] === 'object' ? values.flatMap(({ re, im }) => [re, im]) : values;
}

/** The largest difference of any real or imaginary part. NaN if either side has one. */
export function distance(actual, expected) {
  const [left, right] = [flat(actual), flat(expected)];
  expect(left.length).toBe(right.length);
  let largest = 0;
  for (let at = 0; at < left.length; at++)
    largest = Math.max(largest, Math.abs(left[at] - right[at]));
  return largest;
}

export function expectClose(actual, expected, { absolute = 0, relative = 0 }) {
  const size = flat(expected).reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  expect(distance(actual, expected)).toBeLessThanOrEqual(absolute + relative * size);
}

export function expectSameBits(actual, expected) {
  const bytes = (values) => Buffer.from(Float64Array.from(flat(values)).buffer);
  expect(bytes(actual).equals(bytes(expected))).toBe(true);
}

export function valueAt({ final }, node) {
  return { re: final.re.get(node), im: final.im.get(node) };
}
