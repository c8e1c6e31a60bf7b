import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { temporaryFolder, waverelax } from '../../support/shell.js';

test.each(['run', 'scale'])('%s --mpi says what to install, and writes nothing', async (name) => {
  const cwd = temporaryFolder();
  const env = { ...process.env, WAVERELAX_MPI_LIBRARY: './libmpi-absent.so' };
  const { code, stderr } = await waverelax([name, 'ramp', '--mpi'], { cwd, env });
  expect(code).toBe(2);
  expect(stderr).toMatch(/Install Open MPI .*apt install openmpi-bin|Run npm install koffi/);
  expect(readdirSync(cwd)).toEqual([]);
});

test('a list of ranks needs --mpi', async () => {
  const { code, stderr } = await waverelax(['scale', 'ramp', '--ranks', '1,2']);
  expect(code).toBe(2);
  expect(stderr).toMatch(/--ranks = "1,2": .*--mpi/);
});
