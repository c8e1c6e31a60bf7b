// The whole line as Chebyshev domains (Birem and Klein, Multidomain spectral method for
// Schrödinger equations, preprint). With c the middle of
// the first and the last cut, and l from 1 down to −1:
//
//     left of the first cut x_l:     x = c + 2 (x_l − c)/(1 − l)
//     between two cuts a and b:      x = a (1 + l)/2 + b (1 − l)/2
//     right of the last cut x_r:     x = c + 2 (x_r − c)/(1 + l)
//
// So infinity is a node, and there is no boundary. With g = dl/dx, ∂x = g ∂l and ∂x² = g² ∂l² + g g′ ∂l.

import { chebyshevNodes } from '../../numerics/chebyshev.js';
import { sharedDoubles } from '../../numerics/complex.js';

export interface SpectralLine {
  readonly cuts: readonly number[];
  /** One more than the cuts. */
  readonly degrees: readonly number[];
}

export interface Domain {
  readonly degree: number;
  /** Its first unknown. A node at a cut is one in both its domains. */
  readonly first: number;
  position(l: number): number;
  place(x: number): number;
  /** g and g′. */
  metric(l: number): number;
  metricSlope(l: number): number;
}

type Mapping = Omit<Domain, 'degree' | 'first'>;

/** A formula is taken at so many times the span of the cuts for its value at infinity. */
const FAR = 1e15;

function centreOf({ cuts }: SpectralLine): number {
  return (cuts[0] + cuts[cuts.length - 1]) / 2;
}

function between(from: number, to: number): Mapping {
  return {
    position: (l) => (from * (1 + l) + to * (1 - l)) / 2,
    place: (x) => (from + to - 2 * x) / (to - from),
    metric: () => 2 / (from - to),
    metricSlope: () => 0,
  };
}

function beyond(cut: number, centre: number): Mapping {
  const reach = cut - centre;
  const side = Math.sign(reach);
  return {
    position: (l) => centre + (2 * reach) / Math.max(1 + side * l, 1 / FAR),
    place: (x) => side * ((2 * reach) / (x - centre) - 1),
    metric: (l) => (-side * (1 + side * l) ** 2) / (2 * reach),
    metricSlope: (l) => -(1 + side * l) / reach,
  };
}

/** The first unknown of each domain, and then the count of all. */
export function domainStarts({ degrees }: SpectralLine): number[] {
  const starts = [0];
  degrees.forEach((degree, index) => starts.push(starts[index] + degree + 1));
  return starts;
}

export function domainsOf(line: SpectralLine): Domain[] {
  const { cuts, degrees } = line;
  const starts = domainStarts(line);
  return degrees.map((degree, index) => {
    const ends = cuts.slice(Math.max(0, index - 1), index + 1);
    const mapping = ends.length > 1 ? between(ends[0], ends[1]) : beyond(ends[0], centreOf(line));
    return { ...mapping, degree, first: starts[index] };
  });
}

export function spectralPositions(line: SpectralLine): Float64Array {
  const positions = sharedDoubles(domainStarts(line)[line.degrees.length]);
  for (const domain of domainsOf(line))
    positions.set(
      chebyshevNodes(domain.degree).map((l) => domain.position(l)),
      domain.first,
    );
  return positions;
}
