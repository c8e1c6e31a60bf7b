// What the outer ends take for granted, and the warnings for data that break it.

import { Coefficients } from '../../equations/coefficients.js';
import { fillsLead, type Inflow } from '../../equations/inflow.js';
import { characterOf, type LineEquation } from '../../equations/line.js';
import { magnitude } from '../../numerics/complex.js';
import type { OuterEnds } from '../../subdomains/line/decomposition.js';
import { LineSite } from '../../subdomains/line/site.js';
import type { Assumption } from '../../transmission/boundary-operator.js';
import type { Ranks } from '../../workers/ranks.js';

export interface WatchedEnd {
  readonly side: 'left' | 'right';
  readonly kind: string;
  readonly assumes: readonly Assumption[];
}

/** Why a wave that arrives at an end does not just leave, and what to do. */
export interface Caveat extends Pick<WatchedEnd, 'side'> {
  readonly text: string;
  /** What it is called, if it is not the end of a line. */
  readonly name?: string;
  /** Whether |u|² counts by its change since the start. */
  readonly hasBackground?: boolean;
}

const REFLECTING = ['dirichlet', 'neumann'];

/** What to say of a wave at a wall on this axis. */
export function reflectionBy(kind: string, axis: string): string | undefined {
  if (!REFLECTING.includes(kind)) return undefined;
  return `${kind} reflects it. If no wall is meant, widen domain.${axis} or use the domain.boundary transparent.`;
}

/** Of the peak of |u|. The error that it causes is about as large. */
const LARGEST_EMPTY = 1e-4;

/** A slope of V reflects |∂V|/(8ak³) of a wave. This is for k = 1/√(aT), about the slowest of a run. */
const LARGEST_REFLECTION = 1e-3;

const TIMES_TRIED = 200;

export function watchedEnds(
  ends: OuterEnds,
  kinds: Readonly<Record<string, object & { readonly assumes?: readonly Assumption[] }>>,
  inflow?: Inflow,
): WatchedEnd[] {
  return ends.map(({ kind }, index) => ({
    side: index === 0 ? 'left' : 'right',
    kind,
    assumes: (kinds[kind].assumes ?? []).filter(
      (one) => one !== 'empty' || !fillsLead(inflow, 2 * index - 1),
    ),
  }));
}

/** `edges` are |u| at the two ends at t = 0, over its peak. */
export function occupiedEnds(ends: readonly WatchedEnd[], edges: readonly number[]): string[] {
  return ends.flatMap(({ side, kind, assumes }, index) =>
    assumes.includes('empty') && edges[index] > LARGEST_EMPTY
      ? `the wave is already at the ${side} end, with ${edges[index].toPrecision(1)} of its peak, but ` +
        `${kind} assumes that u starts at 0 there. Widen domain.x.`
      : [],
  );
}

function steepestSlope(equation: LineEquation, side: number): number {
  const { grid, time } = equation;
  const site = new LineSite(new Coefficients(equation), side * grid.cells, 2 * side - 1);
  const stride = characterOf(equation).varies ? Math.ceil(time.steps / TIMES_TRIED) : time.steps;
  let steepest = 0;
  for (site.step = 0; site.step < time.steps; site.step += stride)
    steepest = Math.max(steepest, magnitude(site.slope));
  return steepest;
}

export function caveatsOf(
  ends: readonly WatchedEnd[],
  equation: LineEquation,
  ranks: Ranks,
): Caveat[] {
  const { kinetic, time } = equation;
  return ends.flatMap(({ side, kind, assumes }, index) => {
    const reflection = reflectionBy(kind, 'x');
    if (reflection) return { side, text: reflection };
    if (assumes.includes('undisturbed')) {
      const text = `${kind} assumes that |u| keeps its value. Widen domain.x, or use relay to let a dark soliton out.`;
      return { side, text, hasBackground: true };
    }
    if (!assumes.includes('flat')) return [];
    // A laser's slope never ends, and an ionised wave reaches any end, so there would be no remedy.
    if (equation.laser && kind === 'transparent') return [];
    const isOwn = ranks.rank === index * (ranks.count - 1);
    const slope = ranks.largest(isOwn ? steepestSlope(equation, index) : 0);
    if (!((slope * (kinetic * time.end) ** 1.5) / (8 * kinetic) > LARGEST_REFLECTION)) return [];
    const text =
      `${kind} assumes that V is constant beyond it, but V has the slope ${slope.toPrecision(2)}. ` +
      'If that goes on, widen domain.x.';
    return { side, text };
  });
}
