// The main job against C + LAPACK, each from the start of its process to its exit.
//
//     npm run bench -- [--cells 4200000] [--steps 500] [--repeats 3]

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Bench, type Task } from 'tinybench';
import { compileBaseline, readFinal, runBaseline, runWaverelax } from './programs.js';
import { describeMachine, readSize, seconds, type Size, TIME_STEP } from './timing.js';

const AGREEMENT = 1e-9;

/** The baseline has a problem of its own. Solving that one too shows that the schemes are the same. */
async function checkAgreement(baseline: string, out: string): Promise<number> {
  const cells = 32000;
  const steps = 500;
  const theirs = await runBaseline(baseline, cells + 1, steps);
  await runWaverelax(out, {
    'domain.x': `{ from: -16, to: 16, cells: ${cells} }`,
    initial: 'exp(-(x+1)^2 + i*(x+1))',
    'time.end': steps * TIME_STEP,
  });
  const ours = readFinal(out, Math.floor((15 * (cells + 1)) / 32));
  const difference = Math.hypot(ours[0] - theirs[0], ours[1] - theirs[1]);
  if (!(difference < AGREEMENT)) throw new Error(`The two answers differ by ${difference}.`);
  return difference;
}

function printTable(
  tasks: readonly Task[],
  peaks: ReadonlyMap<string, number>,
  { cells, steps }: Size,
): void {
  const baseline = seconds(tasks[0]).median;
  const rows = tasks.map((task) => {
    const { median, min, max } = seconds(task);
    const peak = peaks.get(task.name);
    const row = {
      'median s': Number(median.toFixed(2)),
      'range s': `${min.toFixed(2)} to ${max.toFixed(2)}`,
      'ns a node and step': Number(((1e9 * median) / ((cells + 1) * steps)).toFixed(2)),
      'times faster': Number((baseline / median).toFixed(1)),
      ...(peak === undefined ? {} : { 'peak MB': Math.round(peak / 1e6) }),
    };
    return [task.name, row] as const;
  });
  console.table(Object.fromEntries(rows));
}

async function compare(baseline: string, out: string, size: Size): Promise<void> {
  const { cells, steps, repeats } = size;
  const bench = new Bench({ iterations: repeats, time: 0, warmup: false, throws: true });
  const peaks = new Map<string, number>();
  bench.add('C + LAPACK', () => runBaseline(baseline, cells + 1, steps), { async: true });
  for (const threads of [1, 2]) {
    const name = `waverelax --threads ${threads}`;
    const settings = {
      'domain.x.cells': cells,
      'time.end': steps * TIME_STEP,
      'solver.threads': threads,
    };
    const task = async (): Promise<void> => {
      peaks.set(name, Math.max(peaks.get(name) ?? 0, await runWaverelax(out, settings)));
    };
    bench.add(name, task, { beforeEach: () => rmSync(out, { recursive: true, force: true }) });
  }
  printTable(await bench.run(), peaks, size);
}

const size = readSize(4_200_000);
const folder = mkdtempSync(join(tmpdir(), 'waverelax-bench-'));
try {
  const baseline = await compileBaseline(folder);
  const out = join(folder, 'out');
  console.log(describeMachine());
  console.log(
    `On the baseline's problem the answers differ by ` +
      `${(await checkAgreement(baseline, out)).toExponential(1)}.`,
  );
  console.log(
    `${size.cells} cells, ${size.steps} steps, ${size.repeats} runs each, start to exit:`,
  );
  await compare(baseline, out, size);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
