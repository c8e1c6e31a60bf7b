// A density in two bytes, by its logarithm. That keeps tails and peaks alike to a part in 2000.

const DECADES = 24;
const TOP = 0xfffe;
const NOT_FINITE = 0xffff;
const CODES_IN_LOG = TOP / (DECADES * Math.LN10);

/** `height` is the largest finite density of the frame. */
export function encodeDensity(density: number, height: number): number {
  if (!Number.isFinite(density)) return NOT_FINITE;
  if (density === 0) return 0;
  return Math.max(0, TOP + Math.round(CODES_IN_LOG * Math.log(density / height)));
}

export function decodeDensity(code: number, height: number): number {
  if (code === NOT_FINITE) return NaN;
  return code === 0 ? 0 : height * Math.exp((code - TOP) / CODES_IN_LOG);
}

/** A value with a sign takes one byte: these are its greatest level, and that of no value. */
export const TOP_LEVEL = 127;
export const BLANK_LEVEL = -128;
