// A subdomain of a band matrix. Beside its own unknowns it holds the strip q of each neighbour that its
// rows reach, with the condition
//
//     q − T p = g
//
// where p is its own strip at that interface. The neighbour sends the same expression of its own values.
// For an iteration, q = T p is what the rows beyond would give with no right side, which is exact for one
// solve. For a direct solve T is 0.

import { BandedSolver, chainOrdering, type Entries, ringOrdering } from '../../numerics/banded.js';
import { addComplex, type ComplexArray, complexArray } from '../../numerics/complex.js';
import { PackedFactors } from '../../numerics/packed-factors.js';
import { entriesOf, type Rows } from '../../numerics/rows.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { Span, StagedLayout } from './layout.js';
import type { LocalSystem, Port } from './port-system.js';

/** In strips. The rows beyond these hardly change T, and a T that is less exact only costs iterations. */
const DEPTH = 256;

/** The cut lies just before this unknown. `normal` points from p to q. */
interface Cut {
  readonly at: number;
  readonly normal: number;
}

/** For each unknown of q, the factors of its condition over both strips. */
function conditionsAt(rows: Rows, layout: StagedLayout, { at, normal }: Cut): ComplexArray[] {
  const { width } = layout;
  const [q, p] = normal > 0 ? [width, 0] : [0, width];
  const conditions = Array.from({ length: width }, () => complexArray(2 * width));
  conditions.forEach((factors, port) => (factors[2 * (q + port)] = 1));
  if (!layout.isIterated) return conditions;
  const total = layout.partition[layout.partition.length - 1];
  const room = layout.periodic ? total : normal > 0 ? total - at : at;
  const size = Math.min(DEPTH * width, room);
  const first = normal > 0 ? at : at - size;
  const loads = Array.from({ length: width }, () => complexArray(size));
  const entries: Entries = (add) => {
    for (const load of loads) load.fill(0);
    for (let row = 0; row < size; row++) {
      rows(first + row, (column, re, im) => {
        const load = loads[column - (at - width + p)] as ComplexArray | undefined;
        if (load) addComplex(load, row, re, im);
        else if (column >= first && column < first + size) add(row, column - first, re, im);
      });
    }
  };
  const beyond = new BandedSolver(size, entries, chainOrdering);
  loads.forEach((load, inner) => {
    beyond.solve(load);
    const strip = load.subarray(2 * (at - width + q - first));
    conditions.forEach((factors, port) =>
      addComplex(factors, p + inner, strip[2 * port], strip[2 * port + 1]),
    );
  });
  return conditions;
}

type StripPort = Port & { readonly condition: ComplexArray };

function portsAt(rows: Rows, layout: StagedLayout, span: Span, side: number): StripPort[] {
  const { width } = layout;
  const first = side * (span.size - 2 * width);
  const cut = { at: span.first + first + width, normal: 2 * side - 1 };
  const theirs = conditionsAt(rows, layout, { ...cut, normal: -cut.normal });
  return conditionsAt(rows, layout, cut).map((condition, port) => {
    const row = first + side * width + port;
    const probe = { first, factors: theirs[port] };
    return { row, condition, probe };
  });
}

function localEntries(rows: Rows, width: number, span: Span, ports: readonly StripPort[]): Entries {
  const [left, right] = span.isOpen.map((isOpen) => width * Number(isOpen));
  return (add) => {
    for (let row = left; row < span.size - right; row++)
      rows(span.first + row, (column, re, im) => add(row, column - span.first, re, im));
    for (const { row, condition, probe } of ports) {
      for (let at = 0; at < condition.length; at += 2) {
        if (condition[at] !== 0 || condition[at + 1] !== 0)
          add(row, probe.first + at / 2, condition[at], condition[at + 1]);
      }
    }
  };
}

/** No row may reach further across a cut than `layout.width`. */
export function* stripSystem(rows: Rows, layout: StagedLayout, span: Span): Sliced<LocalSystem> {
  const { size, isOpen } = span;
  yield;
  if (layout.periodic && layout.interfaces === 0)
    return { solver: new BandedSolver(size, entriesOf(rows, size), ringOrdering), ports: [] };
  const ports = [0, 1].flatMap((side) => (isOpen[side] ? portsAt(rows, layout, span, side) : []));
  return { solver: new PackedFactors(size, localEntries(rows, layout.width, span, ports)), ports };
}
