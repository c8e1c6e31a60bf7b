// The frames of a report, decoded.

import type { Density, Point } from '../content.js';
import { decodeDensity } from '../density-code.js';

export interface Frames extends Density {
  readonly values: readonly Float64Array[];
}

/** How far below the peak a logarithmic scale goes. */
const DEPTH = 1e-12;

export function bytesOf(base64: string): Uint8Array {
  return Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
}

export function decodeValues(density: Pick<Density, 'codes' | 'heights'>): Float64Array[] {
  const codes = new Uint16Array(bytesOf(density.codes).buffer);
  const bins = codes.length / density.heights.length;
  return density.heights.map((height, frame) =>
    Float64Array.from(codes.subarray(frame * bins, (frame + 1) * bins), (code) =>
      decodeDensity(code, height),
    ),
  );
}

export function decodeFrames(density: Density): Frames {
  return { ...density, values: decodeValues(density) };
}

/** One range for all frames, so that they can be compared. A state that grew keeps its start in view. */
export function rangeOf({ heights }: Pick<Frames, 'heights'>, isLogarithmic: boolean): Point {
  const top = Math.max(...heights) || 1;
  return [isLogarithmic ? Math.max(1e-300, DEPTH * (heights[0] || top)) : 0, top];
}
