// The interface problem g = R(g) of one window, as a researcher sees it.

import { InputError } from '../../equations/input-error.js';
import type { StepRange } from '../../equations/time-grid.js';
import type { Origin } from '../../subdomains/local-solver.js';
import { isAffine, type MethodContext } from '../schwarz/interface-method.js';
import { matrixFrom, measureMatrix, objectionToMatrix } from '../schwarz/matrix.js';
import { ExplicitMatrix, type InterfaceMatrix } from './explicit-matrix.js';
import { Layout } from './layout.js';
import { Queue } from './queue.js';

/**
 * A vector g has `steps` × `width` complex values, step by step, as re, im, re, im, …. Within a step
 * they go by the end that receives them, from left to right. No call changes a vector that it is given.
 */
export interface InterfaceProblem {
  /** The first step of the window, counted from 0. */
  readonly firstStep: number;
  readonly steps: number;
  /** The inner ends: two for each interface. */
  readonly width: number;
  zeros(): Float64Array;
  /** R(g): every subdomain solves the window with the data g, and sends what it finds. */
  sweep(g: Float64Array): Promise<Float64Array>;
  /** d = R(0). */
  source(): Promise<Float64Array>;
  /** L g = R(g) − d, by a sweep from rest. The equation must be linear over the window. */
  respond(g: Float64Array): Promise<Float64Array>;
  /**
   * L itself. An equation that is nonlinear or depends on t has one only for a window of one step,
   * with the nonlinear term frozen at its predicted value.
   */
  interfaceMatrix(): Promise<InterfaceMatrix>;
  /** L₀, the interface matrix of the free equation. Its `solve` is the preconditioner. */
  preconditioner(): Promise<InterfaceMatrix>;
}

export class WindowProblem implements InterfaceProblem {
  readonly width: number;
  protected readonly layout: Layout;
  protected readonly queue = new Queue();
  private constantMatrix?: InterfaceMatrix;
  private freeMatrix?: InterfaceMatrix;

  constructor(
    private readonly context: MethodContext,
    /** Its owner moves it on. */
    public window: StepRange,
  ) {
    this.layout = new Layout(context.sweeper.ports, () => this.steps);
    this.width = this.layout.width;
  }

  get firstStep(): number {
    return this.window.from;
  }

  get steps(): number {
    return this.window.to - this.window.from;
  }

  zeros(): Float64Array {
    return new Float64Array(2 * this.width * this.steps);
  }

  sweep(g: Float64Array): Promise<Float64Array> {
    return this.pass(g, 'committed');
  }

  source(): Promise<Float64Array> {
    return this.pass(this.zeros(), 'committed');
  }

  async respond(g: Float64Array): Promise<Float64Array> {
    if (isAffine(this.context.character, this.steps)) return this.pass(g, 'rest');
    throw new InputError('respond', undefined, 'a nonlinear sweep has no linear part. Use sweep.');
  }

  interfaceMatrix(): Promise<InterfaceMatrix> {
    const { sweeper, character, window } = this.context;
    return this.queue.add(async () => {
      const objection = objectionToMatrix({
        ...character,
        window: this.steps,
        ports: sweeper.ports,
      });
      if (objection) throw new InputError('interfaceMatrix', undefined, objection);
      if (!character.varies)
        return (this.constantMatrix ??= this.wrap(await measureMatrix(sweeper, window)));
      return this.wrap(
        matrixFrom(sweeper.ports, (await sweeper.linearise(this.firstStep)).responses),
      );
    });
  }

  preconditioner(): Promise<InterfaceMatrix> {
    return this.queue.add(
      async () => (this.freeMatrix ??= this.wrap(await this.context.freeMatrix())),
    );
  }

  private wrap(matrix: ExplicitMatrix['matrix']): InterfaceMatrix {
    return new ExplicitMatrix(matrix, this.context.sweeper, this.layout);
  }

  private pass(g: Float64Array, origin: Origin): Promise<Float64Array> {
    return this.queue.add(async () => {
      const waveforms = this.layout.toWaveforms(g);
      await this.context.sweeper.sweep(waveforms, waveforms, this.window, origin);
      return this.layout.toVector(waveforms);
    });
  }
}
