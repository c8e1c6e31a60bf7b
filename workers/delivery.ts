// What crosses from one rank to the next: the data at its first and at its last port. See
// `subdomains/ports.ts` for where they stand.

import { isOuter, type PortLayout } from '../subdomains/ports.js';
import type { Ranks, Sides } from './ranks.js';

/** Values at every port, step by step. A value has `width` doubles. */
export interface PortData {
  readonly ports: PortLayout;
  readonly values: Float64Array;
  readonly width: number;
}

/** At the first port, and at the last. */
export function readEnds({ ports, values, width }: PortData): Sides {
  const row = width * ports.count;
  const column = (start: number): Float64Array => {
    const copy = new Float64Array(values.length / ports.count);
    for (let at = start, to = 0; at < values.length; at += row) {
      for (let part = 0; part < width; part++) copy[to++] = values[at + part];
    }
    return copy;
  };
  return [column(0), column(row - width)];
}

/** Nothing ever arrives at an outer end. */
export function writeEnds({ ports, values, width }: PortData, ends: Sides): void {
  const row = width * ports.count;
  [0, ports.count - 1].forEach((port, side) => {
    const column = isOuter(ports, port) ? ends[side].fill(0) : ends[side];
    for (let at = width * port, from = 0; at < values.length; at += row) {
      for (let part = 0; part < width; part++) values[at + part] = column[from++];
    }
  });
}

/** Hands what has left this rank to its neighbours, and puts what they have sent in its place. */
export function deliver(ranks: Ranks, data: PortData): void {
  if (!data.ports.part) return;
  const [forRight, forLeft] = readEnds(data);
  writeEnds(data, ranks.shift([forLeft, forRight]));
}
