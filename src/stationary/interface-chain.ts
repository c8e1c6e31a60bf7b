// The direct interface solve of a stationary run. Condensed subdomains are themselves the cells of a
// chain, whose nodes are the cuts. The inertia of the whole matrix is the sum of theirs and of this
// one's (Haynsworth's formula), so it tells how many eigenvalues lie below the shift.
//
// Over several ranks this is done twice: each condenses its chain to one cell, and all solve the chain
// of those.

import { ChainEnds, type Closure } from '../../numerics/chain-ends.js';
import { Chains, type CondensedChain, type Pair } from '../../numerics/chains.js';
import { Recorded } from '../../subdomains/stationary/order.js';
import { RECORD_LENGTH } from '../../subdomains/stationary/workspace.js';
import { Records } from '../../workers/crew.js';
import { ALONE } from '../../workers/ranks.js';

/** Each use of it is over before its thread pauses, so all runs can share one. */
let shared: Chains | undefined;

interface Cells {
  readonly links: Float64Array;
  readonly sums: Float64Array;
  readonly first: Float64Array;
  readonly second: Float64Array;
}

function join(records: Records, loads: Pair): Cells {
  const { count } = records;
  const atCuts = (place: number): Float64Array => {
    const values = new Float64Array(count + 1);
    for (let subdomain = 0; subdomain < count; subdomain++) {
      values[subdomain] += records.at(subdomain, place);
      values[subdomain + 1] += records.at(subdomain, place + 1);
    }
    return values;
  };
  const places = Recorded.condense;
  const first = atCuts(places.first);
  first[0] += loads[0];
  first[count] += loads[1];
  const links = new Float64Array(count).map((_, subdomain) => records.at(subdomain, places.link));
  return { links, first, sums: atCuts(places.sums), second: atCuts(places.second) };
}

function condense(cells: Cells): [Chains, CondensedChain] {
  const count = cells.links.length;
  if (!shared || shared.capacity < count) shared = new Chains(2, count);
  const chains = shared;
  for (const name of ['links', 'sums', 'first', 'second'] as const) {
    cells[name].forEach((value, node) => (chains.arrays[name][chains.lanes * node] = value));
  }
  return [chains, chains.condense([count], 0)[0]];
}

/** What the ranks would record, if each were one subdomain. */
function recordsOfRanks(records: Records, own: Cells): Records {
  const [, chain] = condense(own);
  const places = Recorded.condense;
  const record = new Float64Array(RECORD_LENGTH);
  record[places.link] = chain.link;
  for (const name of ['sums', 'first', 'second'] as const) record.set(chain[name], places[name]);
  for (const name of ['cross', 'square', 'negatives'] as const)
    record[places[name]] = records.ownSum(places[name]) + chain[name];
  return new Records(records.ranks.gather(record), records.ranks.count, ALONE);
}

/** The value at each node. `endsOf` gives those at the two ends. */
function expand(
  cells: Cells,
  weights: Pair,
  endsOf: (chain: CondensedChain) => Pair,
): Float64Array {
  const [chains, chain] = condense(cells);
  chains.expand([endsOf(chain)], weights);
  return cells.sums.map((_, node) => chains.arrays.first[chains.lanes * node]);
}

export class InterfaceChain {
  /** Of the whole matrix A, with its right sides y and z: yᵀA⁻¹z, zᵀA⁻¹z, and its inertia. */
  readonly cross: number;
  readonly square: number;
  readonly negatives: number;
  private readonly cells: Cells;
  /** Of this rank, if there are others. */
  private readonly own?: Cells;
  private readonly rank: number;

  /** `loads` are what the outer ends add to y. */
  constructor(
    given: Records,
    private readonly closure: Closure,
    loads: Pair,
  ) {
    this.rank = given.ranks.rank;
    this.own = given.ranks.count > 1 ? join(given, [0, 0]) : undefined;
    const records = this.own ? recordsOfRanks(given, this.own) : given;
    this.cells = join(records, loads);
    const [, chain] = condense(this.cells);
    const ends = new ChainEnds(chain, closure);
    const [left, right] = ends.solve(chain.second);
    const places = Recorded.condense;
    const { first, second } = chain;
    this.cross = records.sum(places.cross) + chain.cross + first[0] * left + first[1] * right;
    this.square = records.sum(places.square) + chain.square + second[0] * left + second[1] * right;
    this.negatives = records.sum(places.negatives) + chain.negatives + ends.negatives;
  }

  /** Gives each port its value of A⁻¹ (weights[0] · y + weights[1] · z). */
  solve(weights: Pair, ports: Float64Array): void {
    const { own, rank } = this;
    const outer = expand(this.cells, weights, (chain) => {
      const loadAt = (side: number): number =>
        weights[0] * chain.first[side] + weights[1] * chain.second[side];
      return new ChainEnds(chain, this.closure).solve([loadAt(0), loadAt(1)]);
    });
    const atCuts = own ? expand(own, weights, () => [outer[rank], outer[rank + 1]]) : outer;
    for (let port = 0; port < 2 * (atCuts.length - 1); port++)
      ports[port] = atCuts[Math.ceil(port / 2)];
  }
}
