// From the coarsest level to the finest. Each starts from the state of the one before, and a flow also
// takes its first interface data from that (Antoine and Lorin, Appl. Math. Comput. 336, 2018).

import type { CausalMatrix } from '../../numerics/causal-matrix.js';

import type { Pacer } from '../../workers/pacer.js';
import { isFailure } from '../run/failure.js';
import type { LevelSummary } from '../run/result.js';
import { coarseIteration, COARSE_TOLERANCE } from '../schwarz/interface-method.js';
import { measureMatrix } from '../schwarz/matrix.js';
import type { Witness } from './approach.js';
import { FlowLine, joiningOf } from './flow-line.js';
import { FlowSweeper } from './flow-sweeper.js';
import { Flow } from './flow.js';
import type { Line } from './line.js';
import { Newton } from './newton.js';

import { automaticRobin, automaticStep } from './pilot.js';
import { adoptStart } from './preparation.js';
import type { FlowCoupling, FlowPlan, Search } from './search.js';
import { Settling } from './settling.js';
import { USUAL_TOLERANCE } from './stopping.js';
import { refine } from './transfer.js';

/** A level that only gives a start is not worth more Newton steps than this. */
const MOST_COARSE_STEPS = 300;

const silent: Witness = () => Promise.resolve();

async function settle(settling: Settling, witness: Witness): Promise<boolean> {
  while (!settling.isOver) await settling.advance(witness);
  return !isFailure(settling.stop);
}

export class Ladder {
  /** The step and the joints of a flow, with nothing left open. */
  step?: number;
  coupling?: FlowCoupling;
  /** The coarsest first. */
  private readonly settlings: Settling[] = [];
  warning?: string;

  constructor(
    private readonly search: Search,
    /** The finest first, and the pilot last. */
    private readonly lines: readonly Line[],
    private readonly pacer: Pacer,
  ) {
    this.step = search.step;
    this.coupling = search.flow?.coupling;
  }

  get summaries(): LevelSummary[] {
    return this.settlings.map(({ summary }) => summary);
  }

  async runPilot(): Promise<void> {
    const { search, lines, coupling } = this;
    if (!search.pilot || !search.flow) return;
    const pilot = lines[search.levels.length];
    await settle(await this.newton(pilot, false, COARSE_TOLERANCE), silent);
    const step = (this.step ??= automaticStep(pilot, lines[0], search.flow));
    const own = coupling?.joints[0].own;
    if (coupling && own?.kind === 'robin' && own.p === undefined) {
      this.coupling = {
        ...coupling,
        joints: [{ own: { ...own, p: automaticRobin(pilot, step) } }],
      };
    }
  }

  /** Settles every coarse level, and returns the finest, ready for its first stride. */
  async climb(witness: Witness): Promise<Settling> {
    const { search, lines, pacer } = this;
    if (search.flow || search.equation.start || !(await this.attracts()))
      return this.ascend(witness);
    // An attractive state has a minimum in every well, and a coarse grid would pin it to any of them.
    // The ground state without the attraction shows the right one.
    for (const line of lines) line.isLinear = true;
    await settle(await this.ascend(witness), silent);
    this.settlings.pop();
    const [finest] = lines;
    finest.isLinear = false;
    await pacer.run(finest.adopt());
    const newton = new Newton(
      finest,
      pacer,
      true,
      search.step ? 1 / search.step : finest.reading.residual,
    );
    this.settlings.push(new Settling(finest, newton, search, pacer));
    return this.settlings[this.settlings.length - 1];
  }

  /** Whether f falls with the density, for a state that is spread evenly. */
  private async attracts(): Promise<boolean> {
    const coarsest = this.lines[this.search.levels.length - 1];
    if (coarsest.isLinear) return false;
    await this.pacer.run(adoptStart(coarsest, false));
    return coarsest.reading.mu < coarsest.reading.energy;
  }

  private async ascend(witness: Witness): Promise<Settling> {
    const { search, lines } = this;
    const count = search.levels.length;
    let isWarm = false;
    for (let index = count - 1; ; index--) {
      const line = lines[index];
      if (isWarm) refine(lines[index + 1], line);
      const settling = search.flow
        ? await this.flow(search.flow, line, isWarm)
        : await this.newton(line, isWarm, search.tolerance);
      this.settlings.push(settling);
      if (index === 0) return settling;
      // A coarse grid may lose the state altogether. The next level then begins afresh.
      isWarm = await settle(settling, (row) => witness({ ...row, level: count - 1 - index }));
      if (!isWarm && search.flow) {
        const what = `the level of ${line.level.grid.cells} cells gave no start`;
        this.warning ??= `${what}: ${settling.stop?.reason}`;
      }
    }
  }

  private async newton(line: Line, isWarm: boolean, tolerance?: number): Promise<Settling> {
    const { search, pacer } = this;
    const { state, step } = search;
    // The start is spread, as mass that had to cross a lattice would take a step for each well.
    await pacer.run(isWarm ? line.adopt() : adoptStart(line, true));
    const newton = new Newton(line, pacer, state === 0, isWarm ? 0 : 1 / (step ?? 0));
    newton.isSeedable = isWarm && !line.isLinear;
    const maxSteps = line.index === 0 ? search.maxSteps : MOST_COARSE_STEPS;
    const settling = new Settling(line, newton, { state, tolerance, maxSteps }, pacer);
    if (state > 0 && !isWarm) await settling.bisect();
    return settling;
  }

  private async flow(plan: FlowPlan, line: Line, isWarm: boolean): Promise<Settling> {
    const { search, pacer } = this;
    const { isMidpoint, stepRatio } = plan;
    const isFinest = line.index === 0;
    await pacer.run(isWarm ? line.adopt() : adoptStart(line, false));
    const step = (this.step ?? NaN) * stepRatio ** line.index;
    const tolerance = isFinest
      ? search.tolerance
      : Math.max(search.tolerance ?? 0, COARSE_TOLERANCE);
    const coupling =
      this.coupling && !isFinest
        ? { ...this.coupling, iteration: coarseIteration(this.coupling.iteration) }
        : this.coupling;
    const coarseMatrix =
      isWarm && coupling?.usesCoarseMatrix
        ? this.coarseMatrix(new FlowLine(this.lines[line.index + 1], step, isMidpoint), coupling)
        : undefined;
    const settings = { coupling, isMidpoint, isWarm, coarseMatrix };
    const flow = new Flow(
      new FlowLine(line, step, isMidpoint),
      { ...settings, tolerance: tolerance ?? USUAL_TOLERANCE },
      pacer,
    );
    return new Settling(line, flow, { ...search, tolerance }, pacer);
  }

  /** L of the coarser level about its own final state, for the step of the finer one. */
  private coarseMatrix(coarse: FlowLine, coupling: FlowCoupling): () => Promise<CausalMatrix> {
    const sweeper = new FlowSweeper(coarse, joiningOf(coupling.joints), this.pacer);
    let matrix: Promise<CausalMatrix> | undefined;
    const measure = async (): Promise<CausalMatrix> => {
      await this.pacer.run(coarse.load());
      return measureMatrix(sweeper, coupling.window ?? 1);
    };
    return () => (matrix ??= measure());
  }
}
