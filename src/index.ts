export { InputError } from '../equations/input-error.js';
export type { Complex } from '../numerics/complex.js';
export type { BoundaryOperator } from '../transmission/boundary-operator.js';
export type { Transmission } from '../transmission/plugin.js';
export type { CompanionProblem } from './companions/problem.js';
export { readProblem } from './files/problem-file.js';
export type { ManyBodyProblem } from './many-body/schema.js';
export type { PolarProblem } from './plane/polar/schema.js';
export type { PlaneProblem } from './plane/schema.js';
export type { PlaneGroundStateProblem } from './plane/stationary/schema.js';
export type { GroundStateProblem } from './problem/ground-state-schema.js';
export type { Problem } from './problem/schema.js';
export type { Method } from './research/custom-method.js';
export type { InterfaceMatrix } from './research/explicit-matrix.js';
export type { InterfaceProblem } from './research/interface-problem.js';
export { type OpenDecomposition, openDecomposition } from './research/open.js';
export type { Plugin } from './research/plugins.js';
export { SolveError } from './run/failure.js';
export type { Harmonics } from './run/harmonics.js';
export type { Progress, SolveOptions } from './run/options.js';
export type {
  CompanionResult,
  GroundStateResult,
  Iteration,
  ManyBodyResult,
  PlaneGroundStateResult,
  PlaneResult,
  PolarResult,
  Result,
  Snapshot,
  Summary,
} from './run/result.js';
export { solve } from './solve.js';
export { scatterPlaneWave } from './studies/plane-wave.js';
export { type Spectrum, spectrum } from './studies/spectrum.js';
