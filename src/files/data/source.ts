import { extname } from 'node:path';
import { LIMITS, readBytes } from '../text.js';
import { isNpy } from './array.js';
import { DataError } from './columns.js';

const OTHER_FORMATS = /^\.(?:npz|xlsx?|ods|mat|h5|hdf5|gz|zip)$/i;

/** The bytes of a table, or of an array if they begin as one does. */
export function readDataBytes(path: string): Buffer {
  const extension = extname(path);
  if (OTHER_FORMATS.test(extension)) {
    throw new DataError(`a ${extension} file cannot be read. Save the values as CSV or as .npy.`);
  }
  const isNamedArray = extension.toLowerCase() === '.npy';
  const bytes = readBytes(
    path,
    isNamedArray ? LIMITS.array : LIMITS.table,
    (reason) => new DataError(reason),
  );
  if (isNamedArray && !isNpy(bytes)) throw new DataError('it does not begin as a .npy file does.');
  return bytes;
}
