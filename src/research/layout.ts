// A researcher's vectors leave out the two outer ports, at which nothing ever arrives.

import { InputError } from '../../equations/input-error.js';
import {
  createWaveforms,
  innerPorts,
  type PortLayout,
  waveformIndex,
  type Waveforms,
} from '../../subdomains/ports.js';

export class Layout {
  readonly width: number;
  /** The port of a vector's first value. */
  readonly first: number;

  constructor(
    private readonly ports: PortLayout,
    /** In the window under way. */
    readonly steps: () => number,
  ) {
    ({ first: this.first, count: this.width } = innerPorts(ports));
  }

  toWaveforms(g: Float64Array): Waveforms {
    const [steps, row] = [this.steps(), 2 * this.width];
    if (!(g instanceof Float64Array) || g.length !== row * steps) {
      const found = g instanceof Float64Array ? `has ${g.length}` : 'is not one';
      const shape = `${steps} steps × ${this.width} ends × 2 parts`;
      throw new InputError(
        'g',
        undefined,
        `must be a Float64Array of ${row * steps} values (${shape}), and ${found}.`,
      );
    }
    const waveforms = createWaveforms(this.ports, steps);
    for (let step = 0; step < steps; step++) {
      waveforms.set(
        g.subarray(row * step, row * (step + 1)),
        waveformIndex(this.ports, step, this.first),
      );
    }
    return waveforms;
  }

  toVector(waveforms: Waveforms): Float64Array {
    const [steps, row] = [waveforms.length / waveformIndex(this.ports, 1, 0), 2 * this.width];
    const g = new Float64Array(row * steps);
    for (let step = 0; step < steps; step++) {
      const start = waveformIndex(this.ports, step, this.first);
      g.set(waveforms.subarray(start, start + row), row * step);
    }
    return g;
  }
}
