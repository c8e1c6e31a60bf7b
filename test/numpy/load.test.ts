// Needs Python with NumPy and h5py. Set PYTHON if the one that has it is not `python3`.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { distance, expectClose, flat } from '../support/close.js';
import { livelyPlane } from '../support/plane.js';
import { change } from '../support/problems.js';
import { LONG_DOMAIN } from '../support/reference-values.js';
import { runProcess, temporaryFolder, waverelax } from '../support/shell.js';

async function python(script, cwd) {
  const { stdout, stderr } = await runProcess(process.env.PYTHON ?? 'python3', ['-c', script], {
    cwd,
  });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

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
  const { layout, value, initialError, lastIsFinal, times } = await python(SCRIPT, cwd);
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

const HDF5_SCRIPT = `
import json, h5py
import numpy as np

with h5py.File('run.h5') as file:
    same = {name: bool(np.array_equal(file[name][:], np.load(name + '.npy')))
            for name in ['x', 'final', 'snapshots', 'times']}
    for name in ['observables', 'convergence']:
        table = np.genfromtxt(name + '.csv', delimiter=',', names=True, ndmin=1)
        same[name] = all(np.array_equal(file[name][column][:], table[column], equal_nan=True)
                         for column in table.dtype.names)
    same['summary'] = json.loads(file['summary'][()]) == json.load(open('summary.json'))
    print(json.dumps({'same': same, 'type': str(file['final'].dtype), 'status': file.attrs['status']}))`;

test.each([
  ['long-domain', 'domain.x.cells=150000', 'output.every=200'],
  ['ramp', 'solver.method=single-domain'],
  ['optical-lattice', 'domain.x.cells=4000'],
])('h5py finds in run.h5 what the other files hold: %s', async (example, ...settings) => {
  const cwd = temporaryFolder();
  const flags = [...settings, 'output.hdf5=true'].flatMap((setting) => ['--set', setting]);
  await waverelax(['run', example, '--out', cwd, ...flags]);
  const { same, ...rest } = await python(HDF5_SCRIPT, cwd);
  expect(Object.keys(same).filter((name) => !same[name])).toEqual([]);
  expect(rest).toEqual({ type: 'complex128', status: 'converged' });
});

test('and on a rectangle of several chunks', async () => {
  const out = temporaryFolder();
  const changes = { 'domain.x.cells': 300, 'domain.y.cells': 230, 'time.end': 0.01 };
  await solve(change(livelyPlane, { ...changes, 'output.hdf5': true }), { out });
  const { same } = await python(HDF5_SCRIPT.replace("['x', ", "['x', 'y', "), out);
  expect(same).toMatchObject({ x: true, y: true, final: true, snapshots: true });
});

const WRITING_SCRIPT = `
import json
import numpy as np

x = np.linspace(-8, 8, 401)
V, u = x**2, np.exp(-(x - 1)**2 + 2j*x)
files = {}
def keep(name, key, bits):
    files[name] = [key, bits]
    return name

for side, end in [('little', '<'), ('big', '>')]:
    for bits in [32, 64]:
        real, both = f'{end}f{bits // 8}', f'{end}c{bits // 4}'
        np.save(keep(f'V-{side}{bits}.npy', 'potential', bits), V.astype(real))
        np.save(keep(f'u-{side}{bits}.npy', 'initial', bits), u.astype(both))
        for order in 'CF':
            name = f'{side}{bits}{order}.npy'
            np.save(keep('xV-' + name, 'potential', bits), np.array(np.c_[x, V], real, order=order))
            np.save(keep('xu-' + name, 'initial', bits), np.array([x, u], both, order=order))
with open(keep('version2.npy', 'potential', 64), 'wb') as file:
    np.lib.format.write_array(file, V, version=(2, 0))
np.savetxt(keep('V.txt', 'potential', 64), np.c_[x, V], header='x V')
np.savetxt(keep('V.csv', 'potential', 64), np.c_[x, V][::-1], delimiter=',')
np.savetxt(keep('u.txt', 'initial', 64), np.c_[x, u])
np.savetxt(keep('u.csv', 'initial', 64), np.c_[x, u], delimiter=',')
np.savetxt(keep('parts.tsv', 'initial', 64), np.c_[x, u.real, u.imag], delimiter='\\t')
print(json.dumps(files))`;

test('what NumPy wrote gives the result of the formula', async () => {
  const cwd = temporaryFolder();
  const files = Object.entries(await python(WRITING_SCRIPT, cwd));
  const finalOf = async ({ potential = 'x^2', initial = 'exp(-(x-1)^2 + 2i*x)' }) => {
    const domain = { x: { from: -8, to: 8, cells: 400 }, boundary: 'neumann' };
    const time = { end: 0.1, step: 0.01 };
    return flat((await solve({ equation: { potential }, domain, initial, time })).final);
  };
  const expected = await finalOf({});
  expect(files).toHaveLength(30);
  for (const [name, [key, bits]] of files) {
    const final = await finalOf({ [key]: { file: join(cwd, name) } });
    expect(distance(final, expected), name).toBeLessThan(bits === 32 ? 1e-5 : 1e-12);
  }
});
