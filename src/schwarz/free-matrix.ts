// L₀, the interface matrix of  i u_t = −a u_xx.  With no potential, subdomains of equal length have
// equal responses, so those are measured on a short line that has one of each.

import type { Field } from '../../equations/field.js';
import { cellWidth, type Grid } from '../../equations/grid.js';
import type { CausalMatrix } from '../../numerics/causal-matrix.js';
import { setComplex } from '../../numerics/complex.js';
import { lengthOf } from '../../numerics/portion.js';
import { reachOf } from '../../subdomains/line/condition.js';
import {
  type Decomposition,
  type Geometry,
  ownedNodes,
  ownedOf,
  portsOf,
} from '../../subdomains/line/decomposition.js';
import { subdomainCount } from '../../subdomains/partition.js';
import {
  createWaveforms,
  OUTSIDE,
  partnerOf,
  PORTS_PER_SUBDOMAIN,
  waveformIndex,
} from '../../subdomains/ports.js';
import { deliver } from '../../workers/delivery.js';
import type { Pacer } from '../../workers/pacer.js';
import { type Resources, startExecutor } from '../../workers/shared-memory-executor.js';
import { matrixFrom, measureMatrix, measureResponses } from './matrix.js';

const ZERO_FIELD: Field = { key: '', given: 0, expression: { kind: 'number', re: 0, im: 0 } };

/**
 * The lengths on the short line, and the subdomain there that stands for each of ours. An outer end
 * of another rank has a stub.
 */
function representatives(geometry: Geometry): { lengths: number[]; of: number[] } {
  const { partition, periodic, overlap } = geometry;
  const { from, to } = ownedOf(geometry);
  const count = subdomainCount(partition);
  const stub = overlap + 1;
  const lengths = periodic || from === 0 ? [] : [stub];
  const places = new Map<string, number>();
  const of = Array.from({ length: to - from }, (_, index) => {
    const subdomain = from + index;
    const length = partition[subdomain + 1] - partition[subdomain];
    const isOuter = !periodic && (subdomain === 0 || subdomain === count - 1);
    const shape = isOuter ? `outer ${subdomain}` : `inner ${length}`;
    const place = places.get(shape) ?? lengths.length;
    places.set(shape, place);
    lengths[place] = length;
    return place;
  });
  return { lengths: periodic || to === count ? lengths : [...lengths, stub], of };
}

/** Lanes, their scratch and the field, for a short line that is a few long subdomains. */
const BYTES_PER_CELL = 160;

/** The memory that measuring L₀ takes for a while. */
export function freeMatrixBytes(geometry: Geometry, { fine }: Grid): number {
  if (fine) return BYTES_PER_CELL * lengthOf(ownedNodes(geometry));
  return BYTES_PER_CELL * representatives(geometry).lengths.reduce((sum, length) => sum + length);
}

/** An end that needs the wave has none to look at here. */
function freed(decomposition: Decomposition, { operators }: Resources): Decomposition {
  const { equation, outerEnds } = decomposition;
  const { carrier } = equation;
  const ends = outerEnds.map((end, side) =>
    reachOf(equation, operators.table, end, 2 * side - 1) === undefined ? end : { kind: 'robin' },
  );
  const free = {
    ...{
      potential: ZERO_FIELD,
      initial: ZERO_FIELD,
      nonlinearity: undefined,
      advection: undefined,
      inflow: undefined,
    },
    carrier: carrier?.wavenumber ? { wavenumber: carrier.wavenumber } : undefined,
  };
  return {
    ...decomposition,
    equation: { ...equation, ...free },
    outerEnds: ends.length ? [ends[0], ends[1]] : [],
  };
}

/** Cells of two widths have no short line to stand for them. */
async function measureInFull(
  free: Decomposition,
  resources: Resources,
  pacer: Pacer,
): Promise<CausalMatrix> {
  const executor = await startExecutor(free, resources, pacer);
  return measureMatrix(executor, resources.window).finally(() => executor.close());
}

function shortLine(decomposition: Decomposition, lengths: readonly number[]): Decomposition {
  const { equation } = decomposition;
  let cells = 0;
  const partition = Float64Array.from([0, ...lengths], (length) => (cells += length));
  const grid = { ...equation.grid, from: 0, to: cells * cellWidth(equation.grid), cells };
  return { ...decomposition, partition, owned: undefined, equation: { ...equation, grid } };
}

export async function measureFreeMatrix(
  decomposition: Decomposition,
  resources: Resources,
  pacer: Pacer,
): Promise<CausalMatrix> {
  const free = freed(decomposition, resources);
  if (free.equation.grid.fine) return measureInFull(free, resources, pacer);
  const { lengths, of } = representatives(decomposition);
  const ports = portsOf(decomposition);
  // Workers repay their start only if the short line is most of the whole.
  const threads = 2 * lengths.length > of.length ? Math.min(resources.threads, lengths.length) : 1;
  const short = await startExecutor(shortLine(free, lengths), { ...resources, threads }, pacer);
  const measured = await measureResponses(short, resources.window).finally(() => short.close());
  const responses = measured.map((values) => {
    const response = createWaveforms(ports, resources.window);
    for (let sender = 0; sender < ports.count; sender++) {
      const port = partnerOf(ports, sender);
      if (port === OUTSIDE) continue;
      const side = sender % PORTS_PER_SUBDOMAIN;
      const standIn = PORTS_PER_SUBDOMAIN * of[(sender - side) / PORTS_PER_SUBDOMAIN] + side;
      for (let step = 0; step < resources.window; step++) {
        const at = waveformIndex(short.ports, step, partnerOf(short.ports, standIn));
        setComplex(response, waveformIndex(ports, step, port) / 2, values[at], values[at + 1]);
      }
    }
    deliver(pacer.ranks, { ports, values: response, width: 2 });
    return response;
  });
  return matrixFrom(ports, responses);
}
