// An end that lets dark solitons out (Bian and Tang, Multiscale Sci. Eng., 2019). It is that of
// `background.ts`, except while `relay-timer.ts` knows of a soliton with the outward speed w. Any wave
// F(x − nwt) e^{i(kx − ωt)} on a background of density ρ has
//
//     S u = (u_t + i (ω − nkw) u)/w,     ω = a k² + V + f(ρ)
//
// and in a midpoint step u_t = 2 (v − uⁿ⁻¹)/Δt.

import type { Coefficients } from '../equations/coefficients.js';
import { scale, ZERO } from '../numerics/complex.js';
import { type BackgroundOptions, backgroundWavenumber, wavenumberOption } from './background.js';
import type {
  BoundaryOperator,
  OperatorContext,
  OperatorKind,
  Post,
  Site,
  Terms,
  Use,
  Wave,
} from './boundary-operator.js';
import { type RelayMemory, type RelayShape, RelayTimer, zoneDepths } from './relay-timer.js';

export interface RelayOptions extends BackgroundOptions, Omit<RelayShape, 'density'> {
  readonly density?: number;
}

/** The timing zone has to tell an entry from an exit. */
const FEWEST_TIMING_CELLS = 4;

/** The density of the background at an end, and its ω. */
export function backgroundAt(
  options: RelayOptions,
  coefficients: Coefficients,
  node: number,
): { density: number; frequency: number } {
  const nodes = { first: node, last: node };
  const [re, im] = coefficients.initial(nodes);
  const { density = re * re + im * im, wavenumber = 0 } = options;
  const [nonlinear] = coefficients.nonlinearTerm(
    nodes,
    Float64Array.of(Math.sqrt(density), 0),
    0,
  ) ?? [0];
  const [potential] = coefficients.potential(nodes);
  return {
    density,
    frequency: coefficients.equation.kinetic * wavenumber ** 2 + potential + nonlinear,
  };
}

class RelayOperator implements BoundaryOperator<RelayMemory> {
  private readonly timer: RelayTimer;
  private readonly frequency: number;
  /** n k. */
  private readonly outward: number;
  private readonly timeStep: number;

  constructor(options: RelayOptions, { cellWidth, timeStep }: OperatorContext, post: Post) {
    const { density, frequency } = backgroundAt(options, post.coefficients, post.node);
    this.timer = new RelayTimer({ ...options, density }, cellWidth);
    this.frequency = frequency;
    this.outward = post.normal * (options.wavenumber ?? 0);
    this.timeStep = timeStep;
  }

  terms(site: Site): Terms {
    const { outward, timeStep } = this;
    const wave = site.wave as Wave;
    const speed = this.timer.speedAt(wave.step * timeStep);
    if (speed === undefined) return { present: { re: 0, im: -outward }, past: ZERO };
    const rate = 2 / (speed * timeStep);
    return {
      present: { re: rate, im: this.frequency / speed - outward },
      past: scale(-rate, wave.state(0)),
    };
  }

  record(_trace: unknown, site: Site): void {
    const wave = site.wave as Wave;
    this.timer.see((wave.step + 1) * this.timeStep, (depth) => {
      const { re, im } = wave.state(depth);
      return re * re + im * im;
    });
  }

  save(): RelayMemory {
    return this.timer.memory;
  }

  restore(memory: RelayMemory): void {
    this.timer.memory = memory;
  }
}

function objection(options: RelayOptions, { equation, cellWidth }: Use): string | undefined {
  if (!equation.nonlinearity)
    return 'it is for dark solitons, which need an equation.nonlinearity. Use background.';
  if (equation.carrier) return 'it cannot go with scheme.carrier or the velocity gauge.';
  if (options.threshold >= 1) return 'the threshold must be less than 1.';
  const { inner, outer } = zoneDepths(options, cellWidth);
  if (options.speed !== undefined || inner - outer >= FEWEST_TIMING_CELLS) return undefined;
  return `the timing zone must have ${FEWEST_TIMING_CELLS} cells or more.`;
}

export const relay = {
  options: (kit) => ({
    wavenumber: wavenumberOption(kit),
    density: kit.positive
      .optional()
      .describe('|u|² of the background. By default that of the initial state at the end.'),
    timing: kit.positive
      .default(3)
      .describe(
        'The width of the zone in which a soliton is timed. It should be several widths of a soliton.',
      ),
    runOut: kit.positive.default(3).describe('The width from there to the end. Likewise.'),
    threshold: kit.positive
      .default(0.9)
      .describe("A soliton is seen if |u| dips below this fraction of the background's."),
    speed: kit.positive
      .optional()
      .describe('The outward speed of the soliton, if it is known. Then nothing is timed.'),
  }),
  objection,
  feeds: true,
  startsLevel: true,
  holdsBackground: true,
  resolve: (options, use) => ({ ...options, wavenumber: backgroundWavenumber(options, use) }),
  readsWave: (options, { cellWidth }) =>
    options.speed === undefined ? zoneDepths(options, cellWidth).inner : 0,
  create: (options, context, _potential, post): BoundaryOperator =>
    new RelayOperator(options, context, post as Post),
} satisfies OperatorKind<RelayOptions>;
