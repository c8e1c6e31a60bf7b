// The workshop of a line, which can also start what the methods of a line ask for.

import type { CausalMatrix } from '../../numerics/causal-matrix.js';
import type { Decomposition, Joint } from '../../subdomains/line/decomposition.js';
import type { Sweeper } from '../../workers/executor.js';
import type { Pacer } from '../../workers/pacer.js';
import { startExecutor } from '../../workers/shared-memory-executor.js';
import { measureFreeMatrix } from './free-matrix.js';
import type { MethodContext } from './interface-method.js';
import { Workshop, type WorkshopSettings } from './workshop.js';

export class LineWorkshop extends Workshop<Decomposition> implements MethodContext {
  private free?: Promise<CausalMatrix>;

  static async open(settings: WorkshopSettings, pacer: Pacer): Promise<LineWorkshop> {
    return new LineWorkshop(
      await startExecutor(settings.decomposition, settings, pacer),
      settings,
      pacer,
    );
  }

  freeMatrix(): Promise<CausalMatrix> {
    return (this.free ??= measureFreeMatrix(
      this.settings.decomposition,
      this.settings,
      this.pacer,
    ));
  }

  companion(joints: readonly Joint[]): Promise<Sweeper> {
    const { decomposition } = this.settings;
    const equation = { ...decomposition.equation, nonlinearity: undefined, advection: undefined };
    return this.startBeside({ ...decomposition, equation, joints });
  }

  protected override get remembers(): boolean {
    const { decomposition, operators } = this.settings;
    return decomposition.joints.some(({ own }) => 'bytes' in operators.table[own.kind]);
  }
}
