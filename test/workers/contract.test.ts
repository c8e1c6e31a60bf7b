import { describe, expect, onTestFinished, test } from 'vitest';
import { createWaveforms } from '../../subdomains/ports.js';
import { endOperators } from '../../transmission/registry.js';
import { Pacer } from '../../workers/pacer.js';
import { startExecutor } from '../../workers/shared-memory-executor.js';
import { distance, expectClose, expectSameBits } from '../support/close.js';
import { change, decompositionOf, lively, randomValues } from '../support/problems.js';

const WINDOW = 5;
const WHOLE = { start: 0, from: 0, to: WINDOW };
const operators = { table: endOperators, modules: [] };
const decomposition = decompositionOf(change(lively, { 'domain.boundary': 'periodic' }), 7);
const g = randomValues(2 * 14 * WINDOW, 1);

async function open(threads) {
  const executor = await startExecutor(
    decomposition,
    { window: WINDOW, threads, operators },
    new Pacer(),
  );
  onTestFinished(() => executor.close());
  const into = async (work) => {
    const result = createWaveforms(executor.ports, WINDOW);
    await work(result);
    return result;
  };
  return {
    executor,
    sweep: (data) => into((result) => executor.sweep(data, result, WHOLE, 'committed')),
    respond: (data) => into((result) => executor.sweep(data, result, WHOLE, 'rest')),
    source: () => into((result) => executor.source(result, WHOLE)),
    commit: (ahead) => into((result) => executor.commit(g, result, WHOLE, { sourceSteps: ahead })),
  };
}

async function transcript(threads) {
  const { executor, sweep, respond, source, commit } = await open(threads);
  const passes = [await sweep(g), await respond(g), await commit(WINDOW), await source()];
  const { field, mass, energy } = await executor.observe(WINDOW);
  return [
    ...passes.flatMap((pass) => [...pass]),
    ...field,
    mass,
    energy,
    executor.survey.amplitude,
  ];
}

describe.each([1, 2, 3])('executor on %i threads', (threads) => {
  test('sweep = respond + source', async () => {
    const { sweep, respond, source } = await open(threads);
    const d = await source();
    const sum = (await respond(g)).map((value, at) => value + d[at]);
    expectClose(await sweep(g), sum, { relative: 1e-14 });
  });

  test.each([0, 2, WINDOW])(
    'source is R(0) of the new state after a commit that prepared %i steps',
    async (ahead) => {
      const { sweep, source, commit } = await open(threads);
      const old = await source();
      await commit(ahead);
      const d = await source();
      expectSameBits(d, await sweep(new Float64Array(g.length)));
      expect(distance(d, old)).toBeGreaterThan(0.1);
    },
  );

  test('a preview is the state that a commit then gives', async () => {
    const { executor, commit } = await open(threads);
    const { field, ...previewed } = await executor.preview(g, WHOLE);
    const seen = field.slice();
    await commit(0);
    expect(await executor.observe(WINDOW)).toEqual({ field: seen, ...previewed });
  });

  test('gives the bits that seven threads give', async () => {
    expectSameBits(await transcript(threads), await transcript(7));
  });
});
