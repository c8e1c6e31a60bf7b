// What a box writes at its ports: the values and the fluxes of `links.ts`, at its probes.

import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import { addLoads, type Loads } from './box-loads.js';
import { type BoxMatrices, ENTRIES, type Rows } from './box-matrices.js';
import type { SolvedStep } from './box-stepper.js';
import { portUnits } from './closure.js';
import type { Tiling } from './decomposition.js';
import { pinsValues } from './links.js';

export class Sender {
  readonly values: ComplexArray;
  readonly fluxes: ComplexArray;
  private readonly nodes: Int32Array;
  /** Those of all probes. A wall has none. */
  private readonly rows: Rows;
  private readonly units: ReturnType<typeof portUnits>;

  constructor(
    private readonly tiling: Tiling,
    private readonly matrices: BoxMatrices,
    probes: Int32Array,
    /** The k of a node on an inner side. */
    private readonly sharers: (node: number) => number,
    private readonly loads: Loads,
  ) {
    const count = probes.length / 2;
    this.nodes = probes.filter((_, at) => at % 2 === 0);
    this.values = complexArray(count);
    this.fluxes = complexArray(count);
    this.rows = { mass: complexArray(ENTRIES * count), stiffness: complexArray(ENTRIES * count) };
    this.units = portUnits(tiling);
    this.nodes.forEach((node, probe) => {
      if (matrices.isWall(node)) return;
      const [mass, stiffness] = [this.rows.mass, this.rows.stiffness].map((all) =>
        all.subarray(2 * ENTRIES * probe),
      );
      matrices.addRow({ node, cells: probes[2 * probe + 1] }, { mass, stiffness });
    });
  }

  /** Sets `values` and `fluxes` from a step that is solved at all nodes. */
  read(step: SolvedStep): void {
    this.nodes.forEach((node, probe) => {
      this.values[2 * probe] = step.v[2 * node];
      this.values[2 * probe + 1] = step.v[2 * node + 1];
      this.readFlux(probe, step);
    });
    if (step.loadedStep !== undefined) addLoads(this.loads, step.loadedStep, this.fluxes);
  }

  write(ports: ComplexArray): void {
    const {
      values,
      fluxes,
      units,
      tiling: { layout },
    } = this;
    if (!pinsValues(layout)) {
      for (let at = 0; at < values.length; at++) {
        ports[2 * at - (at % 2)] = units.value * values[at];
        ports[2 * at - (at % 2) + 2] = units.flux * fluxes[at];
      }
    } else if (layout.overlap > 0) ports.set(values);
    else {
      for (let at = 0; at < values.length; at++)
        ports[at] =
          values[at] / this.sharers(this.nodes[at >> 1]) - fluxes[at] / this.matrices.diagonal;
    }
  }

  /** F = M (c (u − v) + W v) + a K v, with W as the mean of its values at the two nodes of an entry. */
  private readFlux(probe: number, { rate, source, potential, v }: SolvedStep): void {
    const { mass, stiffness } = this.rows;
    const own = 2 * this.nodes[probe];
    let re = 0;
    let im = 0;
    for (let entry = 0, at = 2 * ENTRIES * probe; entry < ENTRIES; entry++, at += 2) {
      // The other entries may lie outside the box.
      if (!(mass[at] || mass[at + 1] || stiffness[at] || stiffness[at + 1])) continue;
      const other = own + 2 * this.matrices.offsets[entry];
      const meanRe = (potential[own] + potential[other]) / 2;
      const meanIm = (potential[own + 1] + potential[other + 1]) / 2;
      const riseRe = source[other] - v[other];
      const riseIm = source[other + 1] - v[other + 1];
      const localRe =
        rate.re * riseRe - rate.im * riseIm + meanRe * v[other] - meanIm * v[other + 1];
      const localIm =
        rate.re * riseIm + rate.im * riseRe + meanRe * v[other + 1] + meanIm * v[other];
      re +=
        mass[at] * localRe -
        mass[at + 1] * localIm +
        stiffness[at] * v[other] -
        stiffness[at + 1] * v[other + 1];
      im +=
        mass[at] * localIm +
        mass[at + 1] * localRe +
        stiffness[at] * v[other + 1] +
        stiffness[at + 1] * v[other];
    }
    this.fluxes[2 * probe] = re;
    this.fluxes[2 * probe + 1] = im;
  }
}
