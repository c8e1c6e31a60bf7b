import type { Grid, NodeRange } from '../../equations/grid.js';
import type { Character, LineEquation } from '../../equations/line.js';
import type { TimeGrid } from '../../equations/time-grid.js';
import type { OuterEnds } from '../../subdomains/line/decomposition.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { Pacer } from '../../workers/pacer.js';
import type { Ranks } from '../../workers/ranks.js';
import type { Operators } from '../../workers/team.js';
import type { CheckedProblem } from '../problem/schema.js';
import type { Extensions } from '../research/plugins.js';
import type { Evolution } from '../run/evolution.js';
import type { LineWorkshop } from '../schwarz/line-workshop.js';
import type { Warn } from './axes.js';
import type { Demand } from './memory.js';
import type { SolverSettings } from './settings.js';

/** What is settled before the method is, in real and in imaginary time. */
export interface CommonContext {
  readonly problem: Pick<CheckedProblem, 'solver'>;
  readonly grid: Grid;
  readonly ranks: Ranks;
  readonly warn: Warn;
  /** A demand for memory that grows with the grid. */
  readonly forGrid: (bytes: number) => Demand;
}

export interface RouteContext extends CommonContext {
  readonly problem: CheckedProblem;
  readonly time: TimeGrid;
  /** Its tables are not filled in yet. */
  readonly draft: LineEquation;
  readonly character: Character;
  readonly outerEnds: OuterEnds;
  readonly operators: Operators;
  readonly extensions: Extensions;
}

/** One way from the discrete equation to its solution. */
export interface Route {
  readonly settings: SolverSettings;
  readonly demands: readonly Demand[];
  readonly levels?: number;
  /** The nodes at which this rank needs the values of a table. */
  readonly tableNodes: readonly NodeRange[];
  start(equation: LineEquation, pacer: Pacer): Promise<Evolution>;
  /** Starts the subdomains alone, if they pose the problem g = R(g). */
  readonly open?: (equation: LineEquation, pacer: Pacer) => Promise<LineWorkshop>;
}

/** One end as it was given, and what is known when the ends are planned. */
export interface EndContext extends Pick<RouteContext, 'problem' | 'draft' | 'operators' | 'warn'> {
  /** −1 on the left, and 1 on the right. */
  readonly normal: number;
}

/** How the schemes of one family of `equations/schemes.ts` are planned. */
export interface FamilyPlanner {
  /** The condition with every choice made, or an InputError if the family cannot have it. */
  planEnd(given: OperatorChoice, context: EndContext): OperatorChoice;
  /** `forAuto` is the method that `auto` is to stand for, if not the fastest. */
  route(context: RouteContext, forAuto?: string): Route;
}
