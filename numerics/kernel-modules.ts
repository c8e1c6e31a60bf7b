// The compiled kernels. They come in two builds, which differ in rounding: one fuses products with
// sums, and is up to half as fast again. All threads of a process make the same choice.

import { setFlagsFromString } from 'node:v8';
import { frontalKernels, laneKernels, residentKernels } from '#kernels';

export type LaneCount = 2 | 4;

type Builds = Readonly<Record<'plain' | 'fused', string>>;

const modules = new Map<unknown, WebAssembly.Module>();

/** Node 20 has the fused instructions behind a flag. Later versions have them anyway. */
const ENGINE_WITH_FLAG = '11.3.';

function binaryOf(builds: Builds): BufferSource {
  if (process.env.WAVERELAX_FMA !== '0') {
    const fused = Buffer.from(builds.fused, 'base64');
    if (process.versions.v8.startsWith(ENGINE_WITH_FLAG) && !WebAssembly.validate(fused)) {
      setFlagsFromString('--experimental-wasm-relaxed-simd');
    }
    if (WebAssembly.validate(fused)) return fused;
  }
  return Buffer.from(builds.plain, 'base64');
}

function exportsOf(key: unknown, builds: Builds, memory: WebAssembly.Memory): unknown {
  const compiled = modules.get(key) ?? new WebAssembly.Module(binaryOf(builds));
  modules.set(key, compiled);
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports;
}

/** The functions that the files in `kernels/` export, working on this memory. */
export function instantiate(lanes: LaneCount, memory: WebAssembly.Memory): unknown {
  return exportsOf(
    lanes,
    { plain: laneKernels.plain[lanes], fused: laneKernels.fused[lanes] },
    memory,
  );
}

/** The same for `kernels/frontal-*.ts`. */
export function instantiateFrontal(memory: WebAssembly.Memory): unknown {
  return exportsOf('frontal', frontalKernels, memory);
}

/** And for `kernels/packed.ts` and `kernels/passes.ts`. */
export function instantiateResident(memory: WebAssembly.Memory): unknown {
  return exportsOf('resident', residentKernels, memory);
}
