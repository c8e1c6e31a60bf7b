// Needs Python with NumPy. Set PYTHON if the one that has it is not `python3`.

import { expect, test } from 'vitest';
import { expectClose } from '../support/close.js';
import { LONG_DOMAIN } from '../support/reference-values.js';
import { runProcess, temporaryFolder, waverelax } from '../support/shell.js';

const SCRIPT = `
import json
import numpy as np

arrays = {name: np.load(name + '.npy') for name in ['x', 'final', 'snapshots', 'times']}
x, final, snapshots, times = arrays.values()
table = np.genfromtxt('observables.csv', delimiter=',', names=True)
value = final[x == 10][0]
print(json.dumps({
    'layout': [[str(array.dtype), *array.shape] for array in arrays.values()],
    'value': {'re': value.real, 'im': value.imag},
    'initialError': abs(snapshots[0] - np.exp(-(x + 10)**2 + 20j*(x + 10))).max(),
    'lastIsFinal': bool((np.load('snapshots.npy', mmap_mode='r')[-1] == final).all()),
    'times': [times.tolist(), table['time'].tolist()],
}))`;

test('NumPy loads the output folder', async () => {
  const cwd = temporaryFolder();
  await waverelax(['run', 'long-domain', '--out', cwd, '--set', 'output.every=200']);
  const { stdout, stderr } = await runProcess(process.env.PYTHON ?? 'python3', ['-c', SCRIPT], {
    cwd,
  });
  expect(stderr).toBe('');
  const { layout, value, initialError, lastIsFinal, times } = JSON.parse(stdout);
  expect(layout).toEqual([
    ['float64', 42001],
    ['complex128', 42001],
    ['complex128', 4, 42001],
    ['float64', 4],
  ]);
  expectClose(value, LONG_DOMAIN.value, { absolute: 1e-8 });
  expect(initialError).toBeLessThan(1e-15);
  expect(lastIsFinal).toBe(true);
  expect(times).toEqual(Array(2).fill([0, 0.2, 0.4, 0.5]));
});
