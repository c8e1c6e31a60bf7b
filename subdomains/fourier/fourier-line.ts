// Time splitting with a trigonometric series in space, for
//
//     i u_t = −a u_xx + V(t, x) u + f(|u|², x, t) u
//
// after Bao, Tang and Xu (J. Comput. Phys. 235, 2013). A step is one of `splittings.ts`, and then the
// damping in any layers. Nothing but u is carried from one step to the next.

import { createSampler, type LiveField } from '../../equations/field.js';
import { allNodes, nodeCount } from '../../equations/grid.js';
import type { LineEquation, Observables } from '../../equations/line.js';
import { timeAt } from '../../equations/time-grid.js';
import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import { lengthOf } from '../../numerics/portion.js';
import type { SubdomainState } from '../local-solver.js';
import type { WholeLine } from '../whole-line.js';
import { Absorber } from './absorber.js';
import type { Layout } from './layout.js';
import { LocalFlow } from './local-flow.js';
import { Observer } from './observer.js';
import { Series } from './series.js';
import { type Splitting, splittings } from './splittings.js';
import { termsOf } from './terms.js';

export class FourierLine implements WholeLine {
  readonly field: ComplexArray;
  /** At all nodes of the layout. */
  private readonly u: ComplexArray;
  private readonly splitting: Splitting;
  private readonly series: Series;
  private readonly freeFlows: readonly ComplexArray[];
  private readonly localFlow: LocalFlow;
  private readonly absorbers: readonly Absorber[];
  private readonly observer: Observer;
  private level = 0;

  /** `source` is the function that a table of V was made from, if it was. */
  constructor(
    readonly equation: LineEquation,
    layout: Layout,
    source?: LiveField,
  ) {
    const { grid, kinetic, timeStep, initial } = equation;
    const nodes = lengthOf(layout.nodes);
    const terms = termsOf(equation, layout, source);
    const offset = -2 * layout.nodes.first;
    this.splitting = splittings[equation.timeScheme] as Splitting;
    this.series = new Series(layout);
    this.u = complexArray(nodes);
    this.u.set(createSampler(initial, grid)(allNodes(grid)), offset);
    this.series.closeEnds(this.u);
    this.field = this.u.subarray(offset, offset + 2 * nodeCount(grid));
    this.freeFlows = this.splitting.free.map((part) =>
      this.series.freeFlow(kinetic * part * timeStep),
    );
    this.localFlow = new LocalFlow(terms, nodes, this.splitting, timeStep);
    this.absorbers = layout.layers.map((layer) => new Absorber(layer, this.u, kinetic));
    this.observer = new Observer(equation, layout, this.series, terms.potential);
  }

  step(): boolean {
    const { u, series, freeFlows } = this;
    const { time, timeStep } = this.equation;
    let clock = timeAt(time, this.level++);
    this.splitting.local.forEach((part, index) => {
      this.localFlow.advance(u, clock, part * timeStep);
      clock += part * timeStep;
      if (index < freeFlows.length) series.apply(u, freeFlows[index]);
    });
    for (const absorber of this.absorbers) absorber.absorb(timeStep);
    series.closeEnds(u);
    return true;
  }

  measure(): Observables {
    return this.observer.measure(this.u, timeAt(this.equation.time, this.level));
  }

  save(): SubdomainState {
    return { subdomain: 0, u: this.u, memories: [] };
  }

  restore({ u = new Float64Array() }: SubdomainState, level: number): void {
    this.level = level;
    this.u.set(u);
  }
}
