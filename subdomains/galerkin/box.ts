// A box of configuration space as a local solver. Its mass and energy are
//
//   ∫ |ψ|²/m   and   ∫ (a |∇ψ|² + V |ψ|²)/m,      where m boxes cover the point,
//
// for itself and its mirror images. The energy leaves out the laser.

import { type ComplexArray, complexArray, largestPart } from '../../numerics/complex.js';
import { applyToAxes, type Matrix } from '../../numerics/dense.js';
import { Arena } from '../../numerics/frontal/arena.js';
import type { Copy } from '../../numerics/lanes.js';
import type { Sliced } from '../../numerics/sliced.js';
import { dot } from '../../numerics/vectors.js';
import type {
  LocalSolver,
  ObservationBuffers,
  Origin,
  Passage,
  SubdomainState,
} from '../local-solver.js';
import type { SubdomainRange } from '../partition.js';
import type { Survey } from '../survey.js';
import { assemble, energyFactors } from './assembly.js';
import { type BoxSite, coefficientsOf, type GalerkinDecomposition } from './decomposition.js';
import { projectStart } from './start.js';
import { BoxStepper } from './stepper.js';

const ONLY_SWEEPS = 'a Galerkin box has no map of a single step, and serves iterative methods only';

class Box implements LocalSolver {
  readonly survey: Survey;
  private readonly state: ComplexArray;
  private readonly trial: ComplexArray;
  private readonly masses: readonly Matrix[];
  private readonly energy: Matrix;

  constructor(
    { state, equation }: GalerkinDecomposition,
    private readonly subdomain: number,
    private readonly site: BoxSite,
    private readonly stepper: BoxStepper,
  ) {
    const { basis, sides } = stepper;
    this.state = coefficientsOf(state, site);
    this.trial = complexArray(site.unknowns);
    this.masses = sides.map(({ share }) => share.mass);
    this.energy = assemble(basis, this.masses, energyFactors(equation, sides, 'share'));
    this.survey = { amplitude: this.amplitude(), hasGain: false };
  }

  sweep(passage: Passage, origin: Origin): Sliced {
    if (origin === 'rest') this.trial.fill(0);
    else this.trial.set(this.state);
    return this.march(this.trial, passage);
  }

  *commit(passage: Passage): Sliced<boolean> {
    yield* this.march(this.state, passage);
    return true;
  }

  *hold(passage: Passage): Sliced {
    for (let step = passage.from; step < passage.to; step++)
      this.stepper.send(this.state, passage, step);
    yield;
  }

  linearise(): never {
    throw new Error(ONLY_SWEEPS);
  }

  correct(): never {
    throw new Error(ONLY_SWEEPS);
  }

  amplitude(): number {
    return largestPart(this.state);
  }

  /** The field is a mean over boxes, so it is formed from all coefficients at once, in `field.ts`. */
  observe({ shares }: ObservationBuffers, _level: number, copy: Copy): void {
    if (!shares) return;
    const { subdomain, site } = this;
    const { basis } = this.stepper;
    const coefficients = copy === 'trial' ? this.trial : this.state;
    const tensor = complexArray(basis.owners.length);
    basis.expand(coefficients, tensor);
    shares[2 * subdomain] = site.copies * dot(tensor, applyToAxes(this.masses, tensor)).re;
    shares[2 * subdomain + 1] =
      site.copies * dot(coefficients, applyToAxes([this.energy], coefficients)).re;
  }

  expose(): never {
    throw new Error('a Galerkin box takes no frames');
  }

  save({ from, to }: SubdomainRange): SubdomainState[] {
    const { subdomain } = this;
    if (subdomain < from || subdomain >= to) return [];
    return [{ subdomain, u: Float64Array.from(this.state), memories: [] }];
  }

  restore(states: ReadonlyMap<number, SubdomainState>): void {
    const saved = states.get(this.subdomain)?.u;
    if (saved) this.state.set(saved);
  }

  begin(): void {
    // It takes no shortcut that would depend on the others.
  }

  private *march(coefficients: ComplexArray, passage: Passage): Sliced {
    for (let step = passage.from; step < passage.to; step++) {
      this.stepper.advance(coefficients, passage, step);
      yield;
    }
  }
}

export function galerkinBuilder(
  decomposition: GalerkinDecomposition,
): (subdomains: readonly number[]) => Sliced<LocalSolver[]> {
  return function* (subdomains) {
    const arena = new Arena();
    const sites = [...decomposition.boxes.sites.values()];
    const boxes: Box[] = [];
    for (const subdomain of subdomains) {
      const site = sites[subdomain];
      const stepper = new BoxStepper(decomposition, site, arena);
      const start = yield* projectStart(decomposition.equation, stepper.sides);
      stepper.basis.addProjection(start, coefficientsOf(decomposition.state, site));
      yield* stepper.factor();
      boxes.push(new Box(decomposition, subdomain, site, stepper));
    }
    arena.releaseWorkspace();
    return boxes;
  };
}
