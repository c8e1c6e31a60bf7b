/** The values at some neighbouring nodes of a grid, from the node `first` on. */
export interface Portion {
  readonly first: number;
  readonly values: Float64Array;
}

/** Nodes `first` to `last`, both included. */
export interface NodeRange {
  readonly first: number;
  readonly last: number;
}

/** `width` is the count of doubles at a node. */
export function nodesOf({ first, values }: Portion, width = 1): NodeRange {
  return { first, last: first + values.length / width - 1 };
}

export function lengthOf({ first, last }: NodeRange): number {
  return last - first + 1;
}

export function intersection(one: NodeRange, other: NodeRange): NodeRange | undefined {
  const first = Math.max(one.first, other.first);
  const last = Math.min(one.last, other.last);
  return first <= last ? { first, last } : undefined;
}

/** A view of nodes that the portion has. */
export function valuesAt(portion: Portion, { first, last }: NodeRange, width = 1): Float64Array {
  return portion.values.subarray(
    width * (first - portion.first),
    width * (last + 1 - portion.first),
  );
}

/** On a ring of this size. */
export function wrapIndex(index: number, size: number): number {
  return index >= 0 && index < size ? index : index - size * Math.floor(index / size);
}
