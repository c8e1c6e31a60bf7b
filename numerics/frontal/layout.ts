// The sizes of fronts and factors, as `kernels/frontal-*.ts` lay them out.

import { COMPLEX_BYTES } from '../complex.js';

/** The pivots that update the rest of a front together. */
export const BLOCK = 64;
/** The columns that the kernel updates together. */
export const STRIP = 16;
/** The start of the workspace, where the kernel packs a block of a strip. */
export const RESERVED_BYTES = 128 + COMPLEX_BYTES * BLOCK * STRIP;

export const PAGE_BYTES = 65536;
const LINE_BYTES = 64;

/** Of a triangle with so many rows, and thus also where the next row starts. */
export function triangleBytes(rows: number): number {
  return 8 * rows * (rows + 7);
}

/** Of the columns of L, with D, for the first pivots of so many rows. */
export function columnBytes(pivots: number, rows: number): number {
  return 8 * pivots * (2 * rows - pivots + 1);
}

/** Rounded up to whole cache lines. */
export function aligned(bytes: number): number {
  return LINE_BYTES * Math.ceil(bytes / LINE_BYTES);
}
