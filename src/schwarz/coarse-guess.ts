// The first interface data of a window, from the solution on a coarser level (Antoine and Lorin, Appl.
// Math. Comput. 336, 2018). Only v and its slope at the fine ends are kept, by cubic interpolation in
// space and then in time. The fine level's own operators turn them into g = ∂n v + S v, so the two
// levels need share neither their nodes nor their steps.

import { Coefficients } from '../../equations/coefficients.js';
import { cellWidth, type Grid, wrapNode } from '../../equations/grid.js';
import type { LineEquation } from '../../equations/line.js';
import type { StepRange } from '../../equations/time-grid.js';
import {
  add,
  type Complex,
  type ComplexArray,
  complexAt,
  scale,
  setComplex,
} from '../../numerics/complex.js';
import { nodesOf, type Portion } from '../../numerics/portion.js';
import { lagrangeWeights } from '../../numerics/resample.js';
import { addScaled, setScaled } from '../../numerics/vectors.js';
import { applyTerms, type Condition, conditionAt } from '../../subdomains/line/condition.js';
import {
  type Decomposition,
  extentOf,
  ownedOf,
  portsOf,
} from '../../subdomains/line/decomposition.js';
import { innerPorts, waveformIndex, type Waveforms } from '../../subdomains/ports.js';
import type { OperatorTable } from '../../transmission/registry.js';
import { collect } from '../../workers/collect.js';
import type { Ranks } from '../../workers/ranks.js';
import type { Keeper, Kept } from '../run/keeping.js';

const POINTS = 4;

/** The points nearest to a place, among 0 to `last`. */
function stencil(place: number, last: number, wraps = false): { first: number; count: number } {
  const count = Math.min(POINTS, last + 1);
  const centred = Math.floor(place) - 1;
  return { count, first: wraps ? centred : Math.max(0, Math.min(centred, last + 1 - count)) };
}

interface FineEnd {
  readonly port: number;
  readonly subdomain: number;
  readonly node: number;
  readonly condition: Condition;
  /** The coarse nodes around it. */
  readonly taps: readonly { node: number; value: number; slope: number }[];
}

function tapsAt(place: number, grid: Grid): FineEnd['taps'] {
  const { first, count } = stencil(place, grid.cells, grid.periodic);
  return lagrangeWeights(count, place - first).map(({ value, slope }, index) => ({
    node: wrapNode(grid, first + index),
    value,
    slope: slope / cellWidth(grid),
  }));
}

export class CoarseGuess {
  private readonly coefficients: Coefficients;
  private readonly ends: FineEnd[];
  /** For each end its value and then its slope: of u at the last coarse level, and of v by step. */
  private latest?: ComplexArray;
  private readonly means = new Map<number, ComplexArray>();
  /** The coarse steps that have been seen. */
  reached = 0;

  constructor(
    private readonly fine: Decomposition,
    private readonly coarse: LineEquation,
    operators: OperatorTable,
    private readonly ranks: Ranks,
  ) {
    const { first, count } = innerPorts(portsOf(fine));
    this.coefficients = new Coefficients(fine.equation);
    this.ends = Array.from({ length: count }, (_, index) => {
      const port = first + index;
      const subdomain = ownedOf(fine).from + Math.floor(port / 2);
      const normal = 2 * (port % 2) - 1;
      const node = extentOf(fine, subdomain)[normal < 0 ? 'first' : 'last'];
      const { own } = fine.joints[subdomain % fine.joints.length];
      const condition = conditionAt(this.coefficients, operators, own, { node, normal });
      const place = (node * coarse.grid.cells) / fine.equation.grid.cells;
      return { port, subdomain, node, condition, taps: tapsAt(place, coarse.grid) };
    });
  }

  /** The coarse steps that must have been seen before this window can be filled. */
  needs({ to }: StepRange): number {
    const { first, count } = this.around(to - 1);
    return first + count;
  }

  /** Takes the coarse state at each of its time levels in turn, from the first. */
  see(field: Portion): void {
    const sample = new Float64Array(4 * this.ends.length);
    const valueAt = this.reader(field);
    this.ends.forEach(({ taps }, index) => {
      for (const { node, value, slope } of taps) {
        for (let part = 0; part < 2; part++) {
          sample[4 * index + part] += value * valueAt(node, part);
          sample[4 * index + 2 + part] += slope * valueAt(node, part);
        }
      }
    });
    if (this.latest) {
      this.means.set(
        this.reached++,
        setScaled(this.latest, 0.5, addScaled(this.latest, 1, sample)),
      );
    }
    this.latest = sample;
  }

  /** Windows come in order, since an operator may have a memory. */
  fill(g: Waveforms, { from, to }: StepRange): void {
    const ports = portsOf(this.fine);
    for (let step = from; step < to; step++) {
      const sample = this.sampleAt(step);
      this.ends.forEach((end, index) => {
        const { re, im } = this.dataAt(end, sample.subarray(4 * index, 4 * index + 4), step);
        setComplex(g, waveformIndex(ports, step - from, end.port) / 2, re, im);
      });
    }
    const { first } = this.around(to);
    for (const step of this.means.keys()) if (step < first) this.means.delete(step);
  }

  save(keeper: Keeper): void {
    const samples = [this.latest ?? new Float64Array(), ...this.means.values()];
    keeper.put('guess', { reached: this.reached, steps: [...this.means.keys()] });
    this.ends.forEach(({ port, subdomain, condition }, index) => {
      condition.keep('committed');
      const values = Float64Array.from(
        samples.flatMap((one) => [...one.subarray(4 * index, 4 * index + 4)]),
      );
      keeper.put(`guess${port % 2}`, { values, memory: condition.memory }, subdomain);
    });
  }

  restore(kept: Kept): void {
    const { reached, steps } = kept.get('guess') as { reached: number; steps: number[] };
    const samples = [0, ...steps].map(() => new Float64Array(4 * this.ends.length));
    this.ends.forEach(({ port, subdomain, condition }, index) => {
      const { values, memory } = kept.get(`guess${port % 2}`, subdomain) as {
        values: Float64Array;
        memory: unknown;
      };
      condition.inherit(memory);
      samples.forEach((sample, at) => sample.set(values.subarray(4 * at, 4 * at + 4), 4 * index));
    });
    this.reached = reached;
    this.latest = samples[0];
    steps.forEach((step, at) => this.means.set(step, samples[at + 1]));
  }

  /** The taps of the ends near a neighbouring rank reach into it. */
  private reader(field: Portion): (node: number, part: number) => number {
    const { first, last } = nodesOf(field, 2);
    const beyond = this.ends
      .flatMap(({ taps }) => taps)
      .filter(({ node }) => node < first || node > last)
      .map(({ node }) => ({ first: node, last: node }));
    const fetched = new Map(
      collect(this.ranks, [field], beyond, 2).map((one) => [one.first, one.values]),
    );
    return (node, part) => fetched.get(node)?.[part] ?? field.values[2 * (node - first) + part];
  }

  /** v belongs to the middle of its step. */
  private around(step: number): { first: number; count: number; place: number } {
    const { steps } = this.coarse.time;
    const place = ((step + 0.5) * steps) / this.fine.equation.time.steps - 0.5;
    return { ...stencil(place, steps - 1), place };
  }

  private sampleAt(step: number): ComplexArray {
    const { first, count, place } = this.around(step);
    const sample = new Float64Array(4 * this.ends.length);
    lagrangeWeights(count, place - first).forEach(({ value }, index) => {
      const mean = this.means.get(first + index);
      if (!mean) throw new Error('a coarse step was needed before it was taken');
      addScaled(sample, value, mean);
    });
    return sample;
  }

  private dataAt({ node, condition }: FineEnd, sample: ComplexArray, step: number): Complex {
    const { site } = condition;
    const v = complexAt(sample, 0);
    if (condition.pinsValue) return v;
    const nodes = { first: node, last: node };
    const term = this.coefficients.nonlinearTerm(nodes, sample.subarray(0, 2), step + 0.5);
    site.step = step;
    if (term) site.nonlinear = complexAt(term, 0);
    const slope = scale(site.normal, complexAt(sample, 1));
    const data = add(site.withDrift(slope, v), applyTerms(condition.terms(), v));
    condition.record(v);
    return data;
  }
}
