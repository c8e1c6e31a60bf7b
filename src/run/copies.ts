// The copies of a finished output folder in other formats. The first rank makes them.

import { InputError } from '../../equations/input-error.js';
import { writeHdf5 } from '../files/hdf5.js';
import { FILES } from '../files/output-folder.js';
import { writeVtk } from '../files/vtk.js';
import { SolveError } from './failure.js';
import type { Plan } from './plan.js';
import type { Result } from './result.js';

export function requireCopiesFit({ settings, otherAxes = [], components }: Plan): void {
  const isImage = otherAxes.length === 1 && !('r' in settings.domain) && components === undefined;
  if (!settings.output.vtk || isImage) return;
  const reason =
    'this works on a rectangle only, and for one component. Use the .npy files, or output.hdf5.';
  throw new InputError('output.vtk', true, reason);
}

export async function writeCopies(folder: string, plan: Plan, result: Result): Promise<void> {
  const { settings, grid, otherAxes = [] } = plan;
  const copy = async (name: string, write: () => unknown): Promise<void> => {
    try {
      await write();
    } catch (cause) {
      const reason = `could not write ${name}: ${(cause as Error).message}. The other files in ${folder} are whole.`;
      throw new SolveError({ status: 'fault', reason, cause }, result);
    }
  };
  if (settings.output.hdf5) await copy(FILES.hdf5, () => writeHdf5(folder, result.summary));
  if (settings.output.vtk) await copy(FILES.vtk, () => writeVtk(folder, [grid, otherAxes[0]]));
}
