// A stationary run, as the time loop sees it.

import type { ComplexArray } from '../../numerics/complex.js';
import { ownedOf } from '../../subdomains/line/decomposition.js';
import { createWorkspace } from '../../subdomains/stationary/workspace.js';
import { Crew } from '../../workers/crew.js';
import type { Pacer } from '../../workers/pacer.js';
import type { Advance, Evolution, Sighting } from '../run/evolution.js';
import { isFailure } from '../run/failure.js';
import type { Keeper, Kept } from '../run/keeping.js';
import type { Findings, Iteration } from '../run/result.js';
import type { Witness } from './approach.js';
import { caveats } from './caveats.js';
import { fieldOf } from './field.js';
import { Ladder } from './ladder.js';
import type { Line } from './line.js';
import { adoptStart, prepareLines } from './preparation.js';
import type { Search } from './search.js';
import type { Settling, Standing } from './settling.js';

export class StationaryEvolution implements Evolution {
  private settling?: Settling;
  private field?: ComplexArray;
  /** Rows from before anyone was listening. */
  private readonly unseen: Iteration[] = [];

  private constructor(
    private readonly search: Search,
    private readonly line: Line,
    readonly ladder: Ladder,
    private readonly pacer: Pacer,
  ) {}

  static async start(search: Search, pacer: Pacer): Promise<StationaryEvolution> {
    const shapes = search.pilot ? [...search.levels, search.pilot] : search.levels;
    const crew = new Crew(
      createWorkspace(search.equation, shapes, search.threads),
      search.threads,
      pacer,
    );
    try {
      const lines = await pacer.run(prepareLines(search, crew));
      const ladder = new Ladder(search, lines, pacer);
      await ladder.runPilot();
      const evolution = new StationaryEvolution(search, lines[0], ladder, pacer);
      // Newton's coarse levels cost less than a look at the start on the finest would.
      if (search.flow) await pacer.run(adoptStart(lines[0], false));
      else await evolution.climbUnseen();
      return evolution;
    } catch (error) {
      await crew.close();
      throw error;
    }
  }

  get sweeps(): number {
    return this.settling?.summary.sweeps ?? 0;
  }

  get findings(): Findings {
    const { summaries } = this.ladder;
    const flowSteps = this.settling?.summary.flowSteps;
    return {
      ...(flowSteps === undefined ? {} : { flowSteps }),
      ...(this.search.levels.length > 1 ? { levels: summaries } : {}),
    };
  }

  /** Newton's method has no time, and counts its steps. */
  timeAt(level: number): number {
    return this.search.flow ? level * (this.ladder.step ?? NaN) : level;
  }

  async advance(_limit: number, witness: Witness): Promise<Advance> {
    const { length } = this.search.levels;
    for (const row of this.unseen.splice(0)) await witness(row);
    const settling = (this.settling ??= await this.ladder.climb(witness));
    await settling.advance(length > 1 ? (row) => witness({ ...row, level: length - 1 }) : witness);
    const { steps: level, stop, isOver: isLast } = settling;
    const warnings = [this.ladder.warning, settling.approach.warning];
    if (isLast && !isFailure(stop))
      warnings.push(...(await this.pacer.run(caveats(this.line, this.search.state))));
    const canSave = !isFailure(stop) || settling.isExhausted;
    return { level, stop, isLast, canSave, warnings: warnings.filter((one) => one !== undefined) };
  }

  observe(): Promise<Sighting> {
    const { equation } = this.search;
    const { reading } = this.line;
    const { field, first } = fieldOf(this.search, this.line, this.field);
    this.field = field;
    const mass = (equation.isMirrored ? 2 : 1) * equation.mass;
    const stationary = { chemicalPotential: reading.mu, residual: reading.residual };
    return Promise.resolve({ field, first, mass, energy: mass * reading.energy, stationary });
  }

  save(keeper: Keeper): Promise<void> {
    keeper.put('settling', this.settling?.standing);
    for (const [subdomain, values] of this.parts()) keeper.put('state', values, subdomain);
    return Promise.resolve();
  }

  /** The state alone decides the answer, so it serves as a start. The coarse levels are made again. */
  async restore(kept: Kept): Promise<void> {
    const settling = (this.settling ??= await this.ladder.climb(() => Promise.resolve()));
    this.unseen.length = 0;
    for (const [subdomain, values] of this.parts())
      values.set(kept.get('state', subdomain) as Float64Array);
    await this.pacer.run(this.line.adopt());
    settling.resume(kept.get('settling') as Standing);
  }

  close(): Promise<void> {
    return this.line.crew.close();
  }

  /** The values of each subdomain, with both its cuts. */
  private *parts(): Generator<[subdomain: number, values: Float64Array]> {
    const { level, values } = this.line;
    const { cuts } = level;
    const { from } = ownedOf(level.geometry);
    for (let index = 0; index < cuts.length - 1; index++)
      yield [from + index, values.subarray(cuts[index], cuts[index + 1] + 1)];
  }

  private async climbUnseen(): Promise<void> {
    this.settling = await this.ladder.climb((row) => Promise.resolve(void this.unseen.push(row)));
  }
}
