// The loop of Schwarz waveform relaxation: for each window find g = R(g), commit it, check it.

import { periodAt, type StepRange, timeAt, type TimeGrid } from '../../equations/time-grid.js';
import type { Film } from '../../subdomains/film.js';
import { subdomainCount } from '../../subdomains/partition.js';
import {
  createWaveforms,
  hasInterfaces,
  placeOfPort,
  PORTS_PER_SUBDOMAIN,
  waveformIndex,
  type Waveforms,
} from '../../subdomains/ports.js';
import type { Lookahead, Observation } from '../../workers/executor.js';
import type { Advance, Evolution } from '../run/evolution.js';
import type { Keeper, Kept } from '../run/keeping.js';
import type { Iteration } from '../run/result.js';
import { isFailure, type Stop, UNSETTLED_STEP } from '../run/failure.js';
import type { InterfaceMethod, InterfaceMethodKind, MethodContext } from './interface-method.js';
import { judgeCommit, measureResidual, meets, type Report, type Residual } from './residual.js';
import type { Workshop } from './workshop.js';

/** A method's own residual met the tolerance. The commit's differs a little, and may be above it. */
const SLACK = 10;

/** A fall of the amplitude that deserves a warning. */
const STEEP_DECAY = 1000;

const ADVICE = {
  direct:
    'Use fewer subdomains, a shorter solver.window if it is above 1, or the solver.transmission robin.',
  accelerated:
    'The interface matrix does not match the sweeps. Use the method classical or preconditioned.',
  custom: 'The method returned a g that is no fixed point of the sweep.',
};

export interface ChosenMethod<Context = MethodContext> {
  readonly kind: InterfaceMethodKind<object, Context>;
  readonly options: object;
}

/** Where a coordinator stands, in a checkpoint. */
interface Standing {
  readonly level: number;
  readonly window: StepRange;
  readonly windows: number;
  readonly reported?: Residual;
  readonly stop?: Stop;
}

export class Coordinator<Context extends Workshop> implements Evolution {
  private level = 0;
  /** The window under way, or the last one, and its number. */
  private window: StepRange = { from: 0, to: 0 };
  private windows = 0;
  private method?: InterfaceMethod;
  /** Of the window under way: the last residual that the method gave, and why it stopped. */
  private reported?: Residual;
  private stop?: Stop;
  private readonly time: TimeGrid;
  private readonly g: Waveforms;
  /** R(g), as the commit found it. */
  private readonly image: Waveforms;

  constructor(
    private readonly workshop: Context,
    private readonly chosen: ChosenMethod<Context>,
  ) {
    this.time = workshop.outline.time;
    this.g = createWaveforms(workshop.sweeper.ports, workshop.window);
    this.image = createWaveforms(workshop.sweeper.ports, workshop.window);
  }

  get sweeps(): number {
    return this.workshop.sweeps;
  }

  get readings(): Float64Array {
    return this.workshop.sweeper.readings;
  }

  /** The g of the window under way, or of the last. */
  get interfaceData(): Waveforms {
    return this.gOver(this.window);
  }

  timeAt(level: number): number {
    return timeAt(this.time, level);
  }

  /** A snapshot may stop a commit part of the way, but never moves a window: it changes no bit. */
  async advance(limit: number, onIteration: (row: Iteration) => Promise<void>): Promise<Advance> {
    const { workshop } = this;
    const opens = this.level === this.window.to;
    if (opens) this.openWindow();
    const { window } = this;
    const report: Report = (iteration, residual) => {
      this.reported = residual;
      return onIteration({ window: this.windows, iteration, ...residual });
    };
    if (opens) await this.solveInterfaces(window, report);
    if (this.stop?.status === 'diverged') return { level: this.level, stop: this.stop };
    // The last iterate of a window that failed is worth seeing, but no snapshot is taken inside it.
    const level = isFailure(this.stop) ? window.to : Math.min(limit, window.to);
    const part = { start: window.from, from: this.level, to: level };
    const ahead = level === window.to ? this.lookahead(level) : undefined;
    const isSettled = await workshop.sweeper.commit(this.g, this.image, part, ahead);
    this.level = level;
    if (!isSettled && !isFailure(this.stop)) return { level, stop: UNSETTLED_STEP };
    if (level < window.to) return { level };
    const stop = await this.check(window, report);
    return { level, stop, warnings: await this.followAmplitude(), canSave: !isFailure(stop) };
  }

  observe(): Promise<Observation> {
    return this.workshop.sweeper.observe(this.level);
  }

  startFilm(): Promise<readonly Film[]> {
    return this.workshop.sweeper.startFilm();
  }

  async outerMemory(side: number): Promise<unknown> {
    const { sweeper, outline } = this.workshop;
    const from = side * (subdomainCount(outline.sizes) - 1);
    const states = await sweeper.save({ from, to: from + 1 });
    return states.at(0)?.memories[side][0];
  }

  /** A coarse level may be in the middle of a window, and then needs its g too. */
  async save(keeper: Keeper): Promise<void> {
    const { level, window, windows, reported, stop } = this;
    keeper.put('coordinator', { level, window, windows, reported, stop } satisfies Standing);
    this.forOpenWindow((name, subdomain, rows) => {
      keeper.put(name, Float64Array.from(rows.flatMap((row) => [...row])), subdomain);
    });
    await this.workshop.save(keeper);
  }

  async restore(kept: Kept): Promise<void> {
    const { level, window, windows, reported, stop } = kept.get('coordinator') as Standing;
    Object.assign(this, { level, window, windows, reported, stop });
    this.forOpenWindow((name, subdomain, rows) => {
      const values = kept.get(name, subdomain) as Float64Array;
      rows.forEach((row, step) =>
        row.set(values.subarray(step * row.length, (step + 1) * row.length)),
      );
    });
    await this.workshop.restore(kept);
  }

  close(): Promise<void> {
    return this.workshop.close();
  }

  /** A run that has been extended may begin between two multiples of the window. */
  private openWindow(): void {
    this.window = {
      from: this.level,
      to: periodAt(this.time, this.workshop.window, this.level).to,
    };
    this.windows++;
  }

  /** Shows the ports of each subdomain step by step, in g and in its image. */
  private forOpenWindow(visit: (name: string, subdomain: number, rows: Waveforms[]) => void): void {
    const { window, workshop } = this;
    const { ports } = workshop.sweeper;
    if (this.level === window.to) return;
    for (const name of ['g', 'image'] as const) {
      for (let port = 0; port < ports.count; port += PORTS_PER_SUBDOMAIN) {
        const rows = Array.from({ length: window.to - window.from }, (_, step) =>
          this[name].subarray(
            waveformIndex(ports, step, port),
            waveformIndex(ports, step, port + PORTS_PER_SUBDOMAIN),
          ),
        );
        visit(name, placeOfPort(ports, port) / PORTS_PER_SUBDOMAIN, rows);
      }
    }
  }

  private gOver({ from, to }: StepRange): Waveforms {
    return this.g.subarray(0, waveformIndex(this.workshop.sweeper.ports, to - from, 0));
  }

  private async solveInterfaces(window: StepRange, report: Report): Promise<void> {
    const { workshop, chosen } = this;
    this.reported = undefined;
    if (!hasInterfaces(workshop.sweeper.ports)) return;
    this.method ??= await chosen.kind.create(workshop, chosen.options);
    this.stop = await this.method.solve(this.gOver(window), window, report);
  }

  private async followAmplitude(): Promise<string[]> {
    if (!hasInterfaces(this.workshop.sweeper.ports) || this.chosen.kind.family === 'direct')
      return [];
    const fall = await this.workshop.remeasure();
    if (!(fall > STEEP_DECAY)) return [];
    return [
      `the state has fallen by a factor of ${fall.toExponential(0)} or more below the wave ` +
        `that solver.tolerance goes by, and has that many fewer digits. The method direct ` +
        `keeps them, and so does robin with a short solver.window.`,
    ];
  }

  private lookahead(level: number): Lookahead | undefined {
    const { character, window } = this.workshop;
    const steps = periodAt(this.time, window, level).to - level;
    if (!this.method || this.chosen.kind.family !== 'direct' || steps === 0) return undefined;
    return character.varies || this.chosen.kind.linearises
      ? { linearises: true }
      : { sourceSteps: steps };
  }

  private async check(window: StepRange, report: Report): Promise<Stop | undefined> {
    const { workshop, stop, reported } = this;
    const { tolerance } = workshop.iteration;
    const { family, measuresResidual } = this.chosen.kind;
    if (reported && (isFailure(stop) || measuresResidual)) return stop;
    const residual = measureResidual(
      this.gOver(window),
      this.image,
      workshop.scale,
      workshop.sweeper.ranks,
    );
    if (!reported) await report(0, residual);
    const slack = reported && meets(reported, tolerance) ? SLACK : 1;
    const verdict = judgeCommit(residual, tolerance, slack, ADVICE[family]);
    return isFailure(stop) ? stop : (verdict ?? stop);
  }
}
