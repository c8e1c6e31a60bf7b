// Refuses a run whose factors would not fit, and looks for one that would.

import { InputError } from '../../equations/input-error.js';
import { MOST_SYSTEM_BYTES } from '../../numerics/frontal/merged-system.js';
import { type PlaneLayout, Tiling } from '../../subdomains/plane/decomposition.js';
import type { Ranks } from '../../workers/ranks.js';
import { formatBytes } from '../files/bytes.js';
import { availableBytes, PROCESS_BYTES } from '../plan/memory.js';
import { countsThatFit, fits, type Load, type Need, needOf } from './memory.js';
import { gridDemand, type PlaneDomain } from './space.js';

interface FitContext {
  readonly problem: {
    readonly domain: PlaneDomain;
    readonly solver: { readonly subdomains?: unknown };
  };
  readonly ranks: Ranks;
}

/** Those of GMRES with its usual memory, and all others. */
const LEAN_VECTORS = 41;

/** Small boxes have the smallest factors, and an iteration needs none between them. */
function adviceFor(layout: PlaneLayout, load: Load, available: number): string | undefined {
  const spell = (counts: readonly number[]): string => `subdomains: [${counts.join(', ')}]`;
  const same = countsThatFit(layout, load, available);
  if (same) return `It would fit with ${spell(same)}.`;
  const lean = countsThatFit(
    { ...layout, overlap: 0, transmission: { kind: 'robin' } },
    { ...load, window: 1, vectors: LEAN_VECTORS },
    available,
  );
  return (
    lean &&
    `It would fit with solver: { method: classical, ${spell(lean)}, transmission: robin, accelerator: gmres, window: 1 }.`
  );
}

function describeNeed({ bytes, largest }: Need, available: number, { count }: Ranks): string {
  return bytes > available
    ? `${count > 1 ? 'each rank' : 'the run'} needs at least ${formatBytes(bytes + PROCESS_BYTES)} of memory, and ${formatBytes(available + PROCESS_BYTES)} is available.`
    : `one of its factors would take ${formatBytes(largest)}, and none may take more than ${formatBytes(MOST_SYSTEM_BYTES)}.`;
}

/** Returns the bytes of one rank. The first layout is the run's own, and the others are its levels and companions. */
export function requireFit(
  { problem, ranks }: FitContext,
  layouts: readonly PlaneLayout[],
  load: Load,
): number {
  const available = availableBytes() / ranks.onHost - PROCESS_BYTES;
  const needs = layouts.map((layout) => needOf(layout, load, available));
  const need = {
    bytes: needs.reduce((sum, { bytes }) => sum + bytes, 0),
    largest: Math.max(...needs.map(({ largest }) => largest)),
  };
  if (fits(need, available)) return need.bytes + PROCESS_BYTES;
  const [layout] = layouts;
  const size = describeNeed(need, available, ranks);
  const advice = adviceFor(layout, load, (available * needs[0].bytes) / need.bytes);
  if (!advice)
    throw gridDemand(problem.domain, layout.equation.grids, need.bytes).blame(
      `${size} No partition would fit.`,
    );
  throw new InputError(
    'solver.subdomains',
    problem.solver.subdomains ?? new Tiling(layout).counts,
    `${size} ${advice}`,
  );
}
