import { expect, test } from 'vitest';
import { quickLengthFrom } from '../../numerics/fft-lengths.js';
import { createFft } from '../../numerics/fft.js';
import { expectClose } from '../support/close.js';

function bySums(values) {
  const length = values.length / 2;
  return values.map((_, at) => {
    let sum = 0;
    for (let index = 0; index < length; index++) {
      const angle = (-2 * Math.PI * (((at >> 1) * index) % length)) / length;
      const [re, im] = [values[2 * index], values[2 * index + 1]];
      const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
      sum += at % 2 === 0 ? re * cosine - im * sine : re * sine + im * cosine;
    }
    return sum;
  });
}

test('the transform equals its definition at every kind of length, each time', () => {
  const short = Array.from({ length: 70 }, (_, index) => index + 1);
  for (const length of [...short, 7 * 11 * 4, 2 * 67, 256, 257, 550, 600]) {
    const values = Float64Array.from({ length: 2 * length }, (_, at) => Math.sin(1 + at * at));
    const expected = bySums(values);
    const fft = createFft(length);
    const output = new Float64Array(2 * length);
    for (let time = 0; time < 2; time++) {
      fft(values.slice(), output);
      expectClose(output, expected, { relative: 1e-14 });
    }
  }
});

test('a quick length is the next with no prime factor above 5', () => {
  expect([1, 7, 13, 600, 601, 1297].map(quickLengthFrom)).toEqual([1, 8, 15, 600, 625, 1350]);
});
