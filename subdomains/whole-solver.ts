import type { LinearSystem } from '../numerics/krylov-solve.js';
import type { State } from './view.js';

/** A step yields wherever it may be paused, and with any system that is to be solved by GMRES. */
export type WholeStep = Generator<LinearSystem | undefined, void, void>;

/** A scheme whose operator is global, so that it has no subdomains. It keeps nothing between steps. */
export type WholeSolver = (state: State, step: number) => WholeStep;
