// The kinds of subdomain. The code of one is loaded when a run needs it.

import type { Sliced } from '../numerics/sliced.js';
import type { OperatorTable } from '../transmission/registry.js';
import type { SpectralDecomposition } from './chebyshev/scheme.js';
import type { CoupledDecomposition } from './coupled/decomposition.js';
import type { GalerkinDecomposition } from './galerkin/decomposition.js';
import type { KleinGordonDecomposition } from './klein-gordon/semi-implicit.js';
import { buildLocalSolvers } from './line/batches.js';
import { type Decomposition, lineOutline } from './line/decomposition.js';
import { Pieces } from './line/pieces.js';
import type { LocalSolver } from './local-solver.js';
import type { NonlocalDecomposition } from './nonlocal/scheme.js';
import type { Outline } from './outline.js';
import type { PlaneDecomposition } from './plane/decomposition.js';

export type AnyStagedDecomposition =
  SpectralDecomposition | CoupledDecomposition | NonlocalDecomposition | KleinGordonDecomposition;

/** It can be sent to a worker. */
export type AnyDecomposition =
  Decomposition | PlaneDecomposition | GalerkinDecomposition | AnyStagedDecomposition;

export type Builder = (
  subdomains: readonly number[],
  operators: OperatorTable,
) => Sliced<LocalSolver[]>;

export function outlineOf(decomposition: AnyDecomposition): Outline {
  return 'outline' in decomposition ? decomposition.outline : lineOutline(decomposition);
}

export async function builderOf(decomposition: AnyDecomposition): Promise<Builder> {
  if (!('outline' in decomposition))
    return (subdomains, operators) =>
      buildLocalSolvers(new Pieces(decomposition, operators), subdomains);
  switch (decomposition.kind) {
    case 'galerkin':
      return (await import('./galerkin/box.js')).galerkinBuilder(decomposition);
    case 'plane':
      return (await import('./plane/boxes.js')).boxBuilder(decomposition);
    case 'chebyshev':
      return (await import('./chebyshev/scheme.js')).spectralBuilder(decomposition);
    case 'coupled':
      return (await import('./coupled/decomposition.js')).coupledBuilder(decomposition);
    case 'nonlocal':
      return (await import('./nonlocal/scheme.js')).nonlocalBuilder(decomposition);
    case 'klein-gordon':
      return (await import('./klein-gordon/semi-implicit.js')).kleinGordonBuilder(decomposition);
  }
}
