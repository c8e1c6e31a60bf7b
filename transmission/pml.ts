// A perfectly matched layer as a boundary operator. It keeps the cells of `layer.ts` to itself, with V
// at its value at the end, and takes the midpoint steps
//
//     ((c − V) M_s − a K) v = c M_s uⁿ⁻¹,     c = 2i/Δt
//
// Eliminating all their nodes but the shared one leaves a S v. So the domain keeps its grid and its
// fast solver, and the result is that of the domain and the layer solved as one.

import { withoutGain } from '../equations/inflow.js';
import { oneWord } from '../equations/schema-kit.js';
import {
  type Complex,
  COMPLEX_BYTES,
  type ComplexArray,
  complexArray,
  scale,
  ZERO,
} from '../numerics/complex.js';
import { applyTridiagonal } from '../numerics/tridiagonal.js';
import type {
  BoundaryOperator,
  OperatorContext,
  OperatorKind,
  OuterEnd,
  Site,
  Terms,
  Use,
} from './boundary-operator.js';
import { Layer, layerCells, type LayerShape } from './layer.js';
import {
  designLayer,
  type LayerOptions,
  MOST_LAYER_CELLS,
  reflectionsOf,
  toleranceOf,
} from './layer-design.js';

/** Its matrices, their factors, the state and a saved copy. */
const ARRAYS = 11;

/** Below this, a reflection cannot be told from rounding. */
const LEAST_TOLERANCE = 1e-12;

class LayerOperator implements BoundaryOperator<ComplexArray> {
  private readonly layer: Layer;
  private readonly u: ComplexArray;
  /** M_s u after elimination, while `past` is known. */
  private readonly reduced: ComplexArray;
  private readonly rate: number;
  private potential: Complex = { re: NaN, im: NaN };
  private present = ZERO;
  private past?: Complex;

  constructor(
    private readonly shape: LayerShape,
    private readonly context: OperatorContext,
  ) {
    this.layer = new Layer(shape, context);
    this.u = complexArray(this.layer.cells + 1);
    this.reduced = complexArray(this.layer.cells + 1);
    this.rate = 2 / context.timeStep;
  }

  terms({ potential: { re, im } }: Site): Terms {
    if (re !== this.potential.re || im !== this.potential.im) {
      this.potential = { re, im };
      this.present = this.layer.factor({ re: -re, im: this.rate - withoutGain(this.potential).im });
      this.past = undefined;
    }
    return { present: this.present, past: (this.past ??= this.eliminate()) };
  }

  /** The chain solves for v/c. */
  record(trace: Complex, site: Site): void {
    const { u, reduced, rate } = this;
    this.terms(site);
    this.layer.chain.substitute(reduced, { re: trace.im / rate, im: -trace.re / rate }, reduced);
    for (let at = 0; at < u.length; at += 2) {
      u[at] = -2 * rate * reduced[at + 1] - u[at];
      u[at + 1] = 2 * rate * reduced[at] - u[at + 1];
    }
    this.past = undefined;
  }

  save(): ComplexArray {
    return this.u.slice();
  }

  restore(memory: ComplexArray): void {
    this.u.set(memory);
    this.past = undefined;
  }

  private eliminate(): Complex {
    const { layer, reduced } = this;
    applyTridiagonal(layer.mass, this.u, reduced);
    if (this.shape.wall === 'dirichlet') reduced.fill(0, 0, 2);
    const { re, im } = layer.chain.reduce(reduced);
    return scale(this.rate / this.context.kinetic, { re: -im, im: re });
  }
}

function objection(options: LayerOptions, use: Use): string | undefined {
  const { angle, power, tolerance = LEAST_TOLERANCE, reflectionConstant, wavenumber } = options;
  if (angle >= Math.PI / 2) return 'the angle is in radians, and must be less than pi/2.';
  if (power < 1) return 'the power must be 1 or more.';
  if (tolerance < LEAST_TOLERANCE || tolerance >= 1)
    return `the tolerance must be at least ${LEAST_TOLERANCE}, and less than 1.`;
  if (reflectionConstant !== undefined && wavenumber === undefined)
    return 'a reflectionConstant holds for one wavenumber. Give that too.';
  const highest = Math.PI / use.cellWidth;
  if (wavenumber !== undefined && wavenumber > highest)
    return `the grid holds no wavenumber above ${highest.toPrecision(3)}. Give a smaller one, or use more cells.`;
  if (layerCells(designLayer(options, use), use.cellWidth) <= MOST_LAYER_CELLS) return undefined;
  return 'the layer would have more than a million cells. Give a smaller width, or a larger tolerance, power, angle or wavenumber.';
}

/** Of the predicted reflection over the tolerance. */
const LARGEST_EXCESS = 10;

/** Of a layer that is thinner than the run needs. A resumed run gives the size that it began with. */
function doubt(
  options: LayerOptions,
  use: Use,
  { given, side }: OuterEnd<LayerOptions>,
): string | undefined {
  // The published rule promises its tolerance for one wavenumber only.
  if ((given.width ?? given.strength) === undefined || given.reflectionConstant) return undefined;
  const reflection = Math.max(...reflectionsOf(options, designLayer(options, use), use));
  const tolerance = toleranceOf(options, use);
  if (!(reflection > LARGEST_EXCESS * tolerance)) return undefined;
  return (
    `the pml at the ${side} end may reflect ${reflection.toPrecision(1)} of a ` +
    `wave by time.end, and its tolerance is ${tolerance}. Leave its width and strength out, or give ` +
    'the wavenumber of the slowest wave. A resumed run keeps its first layer, so start that anew.'
  );
}

export const pml = {
  options: (kit) => ({
    width: kit.positive
      .optional()
      .describe(
        'Of the layer, which lies outside the domain. By default the least that meets the tolerance.',
      ),
    strength: kit.positive
      .optional()
      .describe('σ at its wall. By default the echo from the wall is half the tolerance.'),
    tolerance: kit.positive
      .optional()
      .describe('The amplitude that it may reflect. By default 1e-6, and 0.01 between subdomains.'),
    wavenumber: kit.positive
      .optional()
      .describe(
        'Of the slowest wave that matters. By default it follows from `time.end`, and suits any data.',
      ),
    reflectionConstant: kit.positive
      .optional()
      .describe('The C₂ of Nissen and Kreiss. With it the layer follows their closed rule.'),
    power: kit.positive.default(4).describe('σ grows as this power of the depth.'),
    angle: kit.positive.default(Math.PI / 4).describe('Of the stretch, in radians, below π/2.'),
    coefficients: oneWord(['midpoint', 'mean'])
      .default('midpoint')
      .describe(
        'Where a cell takes the stretch. `mean` is the published choice, and reflects more.',
      ),
    wall: oneWord(['dirichlet', 'neumann']).default('dirichlet').describe('Behind the layer.'),
  }),
  objection,
  resolve: (options, use) => ({ ...options, ...designLayer(options, use) }),
  assumes: ['empty', 'flat'],
  doubt,
  isLead: true,
  isEven: () => true,
  bytes: (shape, _steps, { cellWidth }) =>
    ARRAYS * COMPLEX_BYTES * layerCells(shape as LayerShape, cellWidth),
  create: (shape, context): BoundaryOperator => new LayerOperator(shape as LayerShape, context),
} satisfies OperatorKind<LayerOptions>;
