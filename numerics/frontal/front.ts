// The assembly tree of the multifrontal method (Duff and Reid, ACM TOMS 9, 1983). A front is a dense
// matrix: some entries of A, plus the Schur complements of its children. Its first rows are
// eliminated, and the rest go to its parent. The rest of the root are the kept unknowns.
//
// Unknowns are counted from an origin, so one front can stand for all its translates in a grid.

/** `Source` says which entries of A a front takes. */
export interface Front<Source> {
  readonly pivots: number;
  readonly size: number;
  readonly children: readonly Child<Source>[];
  /** At most, of what `sources` holds. */
  readonly sourceBytes: number;
  /** The lists are made on demand, since an estimate of memory needs only the counts. */
  unknowns(): Int32Array;
  sources(): readonly Source[];
}

export interface Child<Source> {
  readonly front: Front<Source>;
  /** From the parent's origin to the child's. */
  readonly shift: number;
  /** The parent's row for each of the child's rows after its pivots. */
  places(): Int32Array;
}

export interface FrontTree<Source> {
  readonly root: Front<Source>;
  readonly size: number;
  readonly isSymmetric: boolean;
}

/** Each once, children first. */
export function distinctFronts<Source>(root: Front<Source>): Front<Source>[] {
  const found = new Set<Front<Source>>();
  const visit = (front: Front<Source>): void => {
    if (found.has(front)) return;
    for (const child of front.children) visit(child.front);
    found.add(front);
  };
  visit(root);
  return [...found];
}
