// A user's own interface method, as an entry of the registry.

import { addScaled } from '../../numerics/vectors.js';
import { allPorts, type Waveforms } from '../../subdomains/ports.js';
import { type NumericOptions, numericOptions } from '../../transmission/plugin.js';
import type { InterfaceMethodKind, MethodContext } from '../schwarz/interface-method.js';
import { ITERATION_VECTORS, measureNoise, startMonitor } from '../schwarz/iteration.js';
import { matrixBytes } from '../schwarz/matrix.js';
import type { Monitor } from '../schwarz/monitor.js';
import { measureResidual } from '../schwarz/residual.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { onAllPorts } from './all-ports.js';
import { type InterfaceProblem, WindowProblem } from './interface-problem.js';

export interface MethodProblem extends InterfaceProblem {
  /**
   * Counts an iteration, given g and `image` = R(g), and says whether to stop: because the tolerance
   * is met, or for any other of the reasons that a run reports.
   */
  shouldStop(g: Float64Array, image: Float64Array): Promise<boolean>;
}

/** An interface method of your own. `docs/extending.md` has an example. */
export interface Method {
  /** The options that a problem may give, with their defaults. */
  readonly options?: NumericOptions;
  /** Called for each window. Returns g = R(g), which the run then checks for itself. */
  solve(problem: MethodProblem, options: NumericOptions): Promise<Float64Array> | Float64Array;
}

class MonitoredProblem extends WindowProblem implements MethodProblem {
  private monitor?: Monitor;

  constructor(private readonly given: MethodContext) {
    super(given, { from: 0, to: 0 });
  }

  async run(method: Method, options: NumericOptions, monitor: Monitor): Promise<Waveforms> {
    this.monitor = monitor;
    const g = await this.given.pacer.wait(Promise.resolve(method.solve(this, options)));
    // Sweeps that the method began and left must not run into the commit.
    return this.queue.add(() => Promise.resolve(this.layout.toWaveforms(g)));
  }

  async shouldStop(g: Float64Array, image: Float64Array): Promise<boolean> {
    const { layout, monitor } = this;
    const residual = measureResidual(
      layout.toWaveforms(g),
      layout.toWaveforms(image),
      this.given.scale,
    );
    const update = async (values: Float64Array, result: Float64Array): Promise<void> => {
      result.set(addScaled(await this.sweep(values), -1, values));
    };
    const noise = (): Promise<number> => measureNoise(update, g, addScaled(image.slice(), -1, g));
    return (await monitor?.isOver(residual, noise)) ?? true;
  }
}

export function customMethod(method: Method): InterfaceMethodKind {
  return {
    options: (kit) => numericOptions(kit, method.options),
    family: 'custom',
    measuresResidual: false,
    usesFreeMatrix: true,
    bytes: (ports, window) =>
      matrixBytes(allPorts(ports), window) +
      ITERATION_VECTORS * COMPLEX_BYTES * allPorts(ports).count * window,
    create(given, options) {
      const { context, ownPart } = onAllPorts(given);
      const problem = new MonitoredProblem(context);
      return Promise.resolve({
        async solve(g, window, report) {
          const monitor = startMonitor(context, window, report);
          problem.window = window;
          g.set(ownPart(await problem.run(method, options as NumericOptions, monitor)));
          return monitor.stop;
        },
      });
    },
  };
}
