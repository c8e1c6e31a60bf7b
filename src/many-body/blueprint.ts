import type { Grid } from '../../equations/grid.js';
import type { ManyBodyEquation } from '../../equations/many-body.js';
import type { TimeGrid } from '../../equations/time-grid.js';
import type { Stepping } from '../../subdomains/galerkin/decomposition.js';
import type { Cutting } from '../../subdomains/galerkin/intervals.js';
import type { IterationSettings } from '../schwarz/interface-method.js';
import type { ManyBodySettings } from './settings.js';

/** All that planning has settled. */
export interface Blueprint {
  readonly settings: ManyBodySettings;
  readonly equation: ManyBodyEquation;
  readonly grid: Grid;
  readonly time: TimeGrid;
  readonly stepping: Stepping;
  readonly cutting: Cutting;
  readonly iteration: IterationSettings;
  readonly window: number;
  readonly threads: number;
}
