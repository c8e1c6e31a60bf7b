import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evenPartition, shareOut } from '../../subdomains/partition.js';

test('an even partition spreads the remainder', () => {
  expect([...evenPartition(100, 7)]).toEqual([0, 14, 28, 42, 57, 71, 85, 100]);
});

test('threads are balanced by cells, not by subdomains', () => {
  const ranges = shareOut(Float64Array.of(0, 50, 60, 70, 80, 100), 2);
  expect(ranges).toEqual([
    { from: 0, to: 1 },
    { from: 1, to: 5 },
  ]);
});

test('every subdomain has one owner, and every owner a subdomain', () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 1, maxLength: 30 });
  const property = fc.property(lengths, fc.nat(), (cells, draw) => {
    let node = 0;
    const partition = Float64Array.of(0, ...cells.map((length) => (node += length)));
    const ranges = shareOut(partition, 1 + (draw % cells.length));
    expect(ranges.map(({ from }) => from)).toEqual([0, ...ranges.slice(0, -1).map(({ to }) => to)]);
    expect(ranges.at(-1).to).toBe(cells.length);
    expect(ranges.every(({ from, to }) => to > from)).toBe(true);
  });
  fc.assert(property, { seed: 5 });
});
