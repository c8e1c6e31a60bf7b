import { expect, test, vi } from 'vitest';
import { planProblem } from '../../../src/plan/kinds.js';
import { change } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';

const square = (cells, solver) => ({
  domain: { x: { from: 0, to: 1, cells }, y: { from: 0, to: 1, cells } },
  initial: 'x*y',
  time: { end: 1, step: 0.5 },
  solver: { threads: 1, ...solver },
});

function withMemory(bytes, task) {
  const limit = vi.spyOn(process, 'constrainedMemory').mockReturnValue(bytes);
  return task().finally(() => limit.mockRestore());
}

test('factors that would not fit are refused with their size, and a partition that does fit', () =>
  withMemory(1.3e9, async () => {
    const whole = square(1000, { subdomains: [1, 1] });
    const message = await refusal(whole);
    expect(message).toMatch(
      /^solver.subdomains = \[1,1\]: the run needs at least 1.\d+ GB of memory, and 1.3 GB is available. It would fit with/,
    );
    const subdomains = JSON.parse(/subdomains: (\[.*?\])/.exec(message)[1]);
    const lean = message.includes('classical')
      ? { method: 'classical', transmission: 'robin', accelerator: 'gmres', window: 1 }
      : {};
    expect(
      (await planProblem(change(whole, { solver: { threads: 1, subdomains, ...lean } })))
        .memoryBytes,
    ).toBeLessThan(1.3e9);
  }));

test('a grid that no partition fits is refused by its cells', async () => {
  expect(await refusal(square(1e6))).toMatch(/^domain.x.cells = 1000000: the run needs about/);
  await withMemory(5e8, async () =>
    expect(await refusal(square(1000))).toMatch(/^domain.x.cells = 1000: .*No partition would fit/),
  );
});
