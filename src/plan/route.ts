import type { Grid } from '../../equations/grid.js';
import type { LineEquation } from '../../equations/line.js';
import type { TimeGrid } from '../../equations/time-grid.js';
import type { OuterEnds } from '../../subdomains/line/pieces.js';
import type { OperatorContext } from '../../transmission/boundary-operator.js';
import type { Pacer } from '../../workers/pacer.js';
import type { CheckedProblem } from '../problem/schema.js';
import type { Evolution } from '../run/evolution.js';
import type { Warn } from './axes.js';
import type { Demand } from './memory.js';
import type { SolverSettings } from './settings.js';

/** What is settled before the method is. */
export interface RouteContext {
  readonly problem: CheckedProblem;
  readonly grid: Grid;
  readonly time: TimeGrid;
  readonly outerEnds: OuterEnds;
  readonly operatorContext: OperatorContext;
  readonly warn: Warn;
  /** A demand for memory that grows with the grid. */
  readonly forGrid: (bytes: number) => Demand;
}

/** One way from the discrete equation to its solution. */
export interface Route {
  readonly settings: SolverSettings;
  readonly demands: readonly Demand[];
  start(equation: LineEquation, pacer: Pacer): Promise<Evolution>;
}
