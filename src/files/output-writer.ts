// Writes the files of a run as it goes. Every rank writes its own nodes of a field, straight into the
// file that they all share, and the first rank writes everything else.

import { existsSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { nodePositions } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import { LASER_OBSERVABLES } from '../../equations/laser.js';
import type { Portion } from '../../numerics/portion.js';
import type { LaserResponse } from '../run/evolution.js';
import type { Harmonics } from '../run/harmonics.js';
import { type Plan, shapeOf, sizeOf } from '../run/plan.js';
import type { Iteration, Measurement, Summary } from '../run/result.js';
import { writeLaserTables } from './laser-tables.js';
import { npyBytes, NpyStream, type NpyType, StoredNpy, writeNpyPart } from './npy.js';
import { OutputFile, partialOf, withFile, writeWhole } from './output-file.js';
import { FILES, removeFiles, TAKEN, writeSummary } from './output-folder.js';
import { hashOfStart, TableFile } from './table-file.js';

interface Columns {
  readonly observables: readonly (keyof Measurement)[];
  readonly convergence: readonly (keyof Iteration)[];
}

/** A column that only some runs have comes after those that all have. */
function columnsOf({ isStationary, levels, reportsFlows, settings }: Plan): Columns {
  const columns = {
    observables: ['time', 'mass', 'energy'] as (keyof Measurement)[],
    convergence: ['window', 'iteration', 'residual', 'relativeResidual'] as (keyof Iteration)[],
  };
  if (isStationary) columns.observables.push('chemicalPotential', 'residual');
  if ('laser' in settings.equation) columns.observables.push(...LASER_OBSERVABLES);
  if (reportsFlows) columns.convergence.push('flowSteps', 'flowTime');
  if (levels > 1) columns.convergence.push('level');
  return columns;
}

function line<Key extends string>(
  columns: readonly Key[],
  row: Partial<Record<Key, number>>,
): string {
  return `${columns.map((column) => row[column]).join(',')}\n`;
}

/** How far the files that grow have come: in rows of the snapshots, and in bytes of the tables. */
export interface Positions {
  readonly snapshots: number;
  readonly observables: number;
  readonly convergence: number;
  readonly checksums?: Readonly<Record<Table, string>>;
}

const TABLES = ['observables', 'convergence'] as const;

type Table = (typeof TABLES)[number];

interface Streams {
  readonly snapshots: NpyStream;
  readonly times: NpyStream;
  readonly observables: TableFile;
  readonly convergence: TableFile;
}

/** What a run writes at its end. */
const CLOSING_FILES = [
  FILES.final,
  FILES.response,
  FILES.harmonics,
  FILES.hdf5,
  FILES.vtk,
  FILES.frames,
  FILES.notes,
];

export class OutputWriter {
  private readonly columns: Columns;
  private readonly shape: readonly number[];
  private readonly nodes: number;
  private snapshots = 0;
  /** On the first rank. */
  private streams?: Streams;

  /** It touches no file yet. */
  constructor(
    private readonly folder: string,
    private readonly plan: Plan,
  ) {
    this.columns = columnsOf(plan);
    this.shape = shapeOf(plan);
    this.nodes = sizeOf(this.shape);
  }

  /** Those of the first rank. */
  get positions(): Positions {
    const { snapshots, streams } = this;
    return {
      snapshots,
      observables: streams?.observables.length ?? 0,
      convergence: streams?.convergence.length ?? 0,
      checksums: streams && {
        observables: streams.observables.checksum,
        convergence: streams.convergence.checksum,
      },
    };
  }

  /** `clear` may remove an earlier run. */
  claim(clear: () => void): void {
    if (!this.plan.ranks.leads) return;
    let snapshots: NpyStream;
    try {
      mkdirSync(this.folder, { recursive: true });
      clear();
      // Another run may have taken the folder since it was checked.
      snapshots = new NpyStream(this.path('snapshots'), 'complex128', this.shape);
    } catch (error) {
      if (error instanceof InputError) throw error;
      const { code, syscall, message } = error as NodeJS.ErrnoException;
      throw new InputError(
        'out',
        this.folder,
        code === 'EEXIST' && syscall === 'open' ? TAKEN : message,
      );
    }
    this.streams = {
      snapshots,
      times: new NpyStream(this.path('times'), 'float64', []),
      observables: new TableFile(this.path('observables')),
      convergence: new TableFile(this.path('convergence')),
    };
  }

  begin(summary: Summary, x: Portion): void {
    this.writeSummary(summary);
    this.writeAxes(x);
    this.streams?.observables.append(`${this.columns.observables.join(',')}\n`);
    this.streams?.convergence.append(`${this.columns.convergence.join(',')}\n`);
  }

  /** Refuses files that lack some of what they had, and reads the last snapshot. It changes none. */
  recall(positions: Positions, { first, values }: Portion): void {
    const { snapshots, observables, convergence } = positions;
    const sizes = {
      snapshots: npyBytes('complex128', [snapshots, this.nodes]),
      times: npyBytes('float64', [snapshots]),
      ...{ observables, convergence },
    };
    for (const [file, size] of Object.entries(sizes) as [keyof typeof sizes, number][]) {
      const found = statSync(this.path(file), { throwIfNoEntry: false })?.size;
      if (found !== undefined && found >= size) continue;
      const fault =
        found === undefined
          ? 'is missing'
          : `has ${found} bytes, and had ${size} at the checkpoint`;
      throw new InputError(
        'out',
        this.folder,
        `${FILES[file]} in it ${fault}, so the run cannot go on.`,
      );
    }
    if (this.plan.ranks.leads) this.requireUnedited(positions);
    try {
      new StoredNpy(this.path('snapshots'), 'complex128').readInto(
        values,
        (snapshots - 1) * this.nodes + first,
      );
    } catch (error) {
      throw new InputError('out', this.folder, (error as Error).message);
    }
  }

  /** Drops whatever was written after these positions. */
  reopen({ snapshots, observables, convergence }: Positions, summary: Summary, x: Portion): void {
    this.snapshots = snapshots;
    if (this.plan.ranks.leads) {
      this.writeSummary(summary);
      removeFiles(this.folder, CLOSING_FILES);
      this.streams = {
        times: new NpyStream(this.path('times'), 'float64', [], snapshots),
        snapshots: new NpyStream(this.path('snapshots'), 'complex128', this.shape, snapshots),
        observables: new TableFile(this.path('observables'), observables),
        convergence: new TableFile(this.path('convergence'), convergence),
      };
    }
    // It is not flushed with the checkpoints, and costs little to write again.
    this.writeAxes(x);
  }

  addSnapshot(measurement: Measurement, { first, values }: Portion): void {
    writeNpyPart(this.path('snapshots'), 'complex128', {
      first: this.snapshots * this.nodes + first,
      values,
    });
    this.plan.ranks.meet();
    this.snapshots++;
    this.streams?.snapshots.count(1);
    this.streams?.times.append(Float64Array.of(measurement.time));
    this.streams?.observables.append(line(this.columns.observables, measurement));
  }

  addIteration(row: Iteration): void {
    this.streams?.convergence.append(line(this.columns.convergence, row));
  }

  addLaserTables(response: LaserResponse, harmonics: Harmonics): void {
    if (this.plan.ranks.leads) writeLaserTables(this.folder, response, harmonics);
  }

  /** Waits until what this rank has written is on the disk. */
  flush(): void {
    if (this.streams) for (const file of this.files()) file.flush();
    else withFile(new OutputFile(this.path('snapshots'), 'existing'), (file) => file.flush());
  }

  /** Only a run that converged has a final state. */
  end(final: Portion | undefined): void {
    for (const file of this.files()) file.close();
    if (final) this.writeArray('final', 'complex128', this.shape, final);
  }

  writeSummary(summary: Summary): void {
    if (this.plan.ranks.leads) writeSummary(this.folder, summary);
  }

  private requireUnedited({ checksums, ...lengths }: Positions): void {
    const edited = TABLES.find(
      (table) =>
        checksums &&
        hashOfStart(this.path(table), lengths[table]).digest('hex') !== checksums[table],
    );
    if (!edited) return;
    const reason = `${FILES[edited]} in it has been changed, if only in its line ends, so rows cannot be added. Restore the file.`;
    throw new InputError('out', this.folder, reason);
  }

  private files(): (NpyStream | OutputFile)[] {
    return Object.values({ ...this.streams });
  }

  private writeAxes(x: Portion): void {
    const { otherAxes: [y] = [], ranks } = this.plan;
    this.writeArray('x', 'float64', this.shape.slice(0, 1), x);
    if (!y) return;
    const values = nodePositions(y, 0, new Float64Array(ranks.leads ? this.shape[1] : 0));
    this.writeArray('y', 'float64', this.shape.slice(1, 2), { first: 0, values });
  }

  private writeArray(
    file: keyof typeof FILES,
    type: NpyType,
    [rows, ...row]: readonly number[],
    own: Portion,
  ): void {
    const { ranks } = this.plan;
    const fill = (path: string): void => {
      ranks.meet();
      if (!existsSync(path))
        throw new Error(`${path} cannot be seen. All ranks must share the output folder.`);
      writeNpyPart(path, type, own);
      ranks.meet();
    };
    if (!ranks.leads) return fill(partialOf(this.path(file)));
    writeWhole(this.path(file), (path) => {
      const stream = new NpyStream(path, type, row);
      stream.count(rows);
      stream.close();
      fill(path);
    });
  }

  private path(file: keyof typeof FILES): string {
    return join(this.folder, FILES[file]);
  }
}
