// What a companion equation gives, so that `plan.ts` can plan and run it.

import type { z } from 'zod';
import type { Grid } from '../../equations/grid.js';
import type { TimeGrid } from '../../equations/time-grid.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { State, View } from '../../subdomains/view.js';
import type { Pacer } from '../../workers/pacer.js';
import type { Ranks } from '../../workers/ranks.js';
import type { Warn } from '../plan/axes.js';
import type { Demand } from '../plan/memory.js';
import type { Evolution } from '../run/evolution.js';
import type { CommonProblem, Form } from './sections.js';
import type { CompanionSettings, Named } from './settings.js';

export interface Context<Problem extends CommonProblem = CommonProblem> {
  readonly problem: Problem;
  /** Those of the domain, at whose nodes the state is written. */
  readonly grids: readonly Grid[];
  readonly time: TimeGrid;
  readonly ranks: Ranks;
  readonly warn: Warn;
}

/** A quantity that the equation cannot raise. */
export interface Bound {
  readonly quantity: 'mass' | 'energy';
  readonly value: number;
}

/** An equation whose fields have been sampled. */
export interface Model {
  readonly start: State;
  readonly view: View;
  readonly bound?: Bound;
  /** What to try if the run diverges. */
  readonly advice: string;
  readonly warnings?: readonly string[];
  /** If a choice had to wait for the values. */
  readonly space?: Named;
  /** What it observes is the state itself, array by array. */
  run(pacer: Pacer): Promise<Evolution>;
}

/** An equation with every choice made. Nothing large has been allocated. */
export interface Draft {
  /** As text, in the names of its keys. */
  readonly formula: string;
  readonly boundary: Named;
  readonly scheme: { readonly space: Named; readonly time: Named };
  readonly solver: CompanionSettings['solver'];
  readonly demands: readonly Demand[];
  build(): Sliced<Model>;
}

export interface Companion<Problem extends CommonProblem> {
  schema(form: Form): z.ZodType<Problem>;
  draft(context: Context<Problem>): Draft;
}
