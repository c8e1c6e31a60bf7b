// The system's Open MPI, through koffi. Its handles are the addresses of symbols, and those of other
// MPIs are not, so a library has to name itself before anything else is asked of it.

import { createRequire } from 'node:module';
import { InputError } from '../../equations/input-error.js';

/** A communicator, a type or an operation. */
export type Handle = unknown;

export type Message = Float64Array | Uint8Array;

/** What is used of koffi, which need not be installed. */
interface Shared {
  func(name: string, result: string, inputs: readonly string[]): (...inputs: unknown[]) => number;
  symbol(name: string): Handle;
}

interface Koffi {
  load(path: string, options: { global: boolean }): Shared;
}

/** The variable that names the library, if it is not on the system's path. */
const LIBRARY_VARIABLE = 'WAVERELAX_MPI_LIBRARY';

/** Open MPI 3 to 5 first. The others are opened only to be named. */
const USUAL_NAMES = [
  'libmpi.so.40',
  'libmpi.40.dylib',
  'libmpi.so',
  'libmpi.so.12',
  'libmpich.so.12',
];

const INSTALL =
  'Install Open MPI (on Debian or Ubuntu: apt install openmpi-bin), load its ' +
  `module, or set ${LIBRARY_VARIABLE} to the path of its libmpi.`;

/** Room for the text of any MPI. */
const TEXT_BYTES = 2 ** 14;

/** An int is `i`, and a pointer or a handle `p`. */
const SIGNATURES = {
  Init_thread: 'ppip',
  Finalize: '',
  Abort: 'pi',
  Comm_rank: 'pp',
  Comm_size: 'pp',
  Comm_split: 'piip',
  Isend: 'pipiipp',
  Irecv: 'pipiipp',
  Iallgather: 'pippippp',
  Iallreduce: 'ppipppp',
  Testall: 'ippp',
};

const SYMBOLS = {
  world: 'ompi_mpi_comm_world',
  double: 'ompi_mpi_double',
  byte: 'ompi_mpi_byte',
  maximum: 'ompi_mpi_op_max',
};

/** Open MPI ends the job on an error of its own, so no call returns one. */
export type Library = Readonly<
  Record<keyof typeof SIGNATURES, (...inputs: unknown[]) => void> &
    Record<keyof typeof SYMBOLS, Handle>
>;

export function refuseMpi(reason: string): never {
  throw new InputError('--mpi', undefined, reason);
}

function loadKoffi(): Koffi {
  try {
    return createRequire(import.meta.url)('koffi') as Koffi;
  } catch {
    return refuseMpi(
      'it needs the optional package koffi, which did not load. Run npm install koffi.',
    );
  }
}

function openShared(koffi: Koffi): { path: string; shared: Shared } {
  const given = process.env[LIBRARY_VARIABLE];
  for (const path of given ? [given] : USUAL_NAMES) {
    try {
      // The plugins of Open MPI look for its symbols among the global ones.
      return { path, shared: koffi.load(path, { global: true }) };
    } catch (error) {
      if (given)
        throw new InputError(LIBRARY_VARIABLE, given, `${(error as Error).message}. ${INSTALL}`);
    }
  }
  return refuseMpi(`no MPI library was found. ${INSTALL}`);
}

/** This call takes no handle, so it is the same in every MPI. */
function nameOf(shared: Shared): string {
  const text = Buffer.alloc(TEXT_BYTES);
  try {
    shared.func('MPI_Get_library_version', 'int', ['void *', 'void *'])(text, new Int32Array(1));
  } catch {
    return 'no MPI library';
  }
  return text
    .toString()
    .split(/[\0\n,]/, 1)[0]
    .replace(/\s+/g, ' ');
}

export function loadLibrary(): Library {
  const { path, shared } = openShared(loadKoffi());
  const name = nameOf(shared);
  if (!name.startsWith('Open MPI'))
    refuseMpi(`${path} is ${name}, and only Open MPI is supported. ${INSTALL}`);
  const functions = Object.entries(SIGNATURES).map(([call, letters]) => {
    const inputs = [...letters].map((letter) => (letter === 'i' ? 'int' : 'void *'));
    return [call, shared.func(`MPI_${call}`, 'int', inputs)];
  });
  const handles = Object.entries(SYMBOLS).map(([key, symbol]) => [key, shared.symbol(symbol)]);
  return Object.fromEntries([...functions, ...handles]) as Library;
}
