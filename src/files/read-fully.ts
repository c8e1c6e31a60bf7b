import { readSync } from 'node:fs';
import { chunksOfBytes } from './output-file.js';

/** Whether the file had enough to fill the target. */
export function readFully(descriptor: number, target: ArrayBufferView, position: number): boolean {
  let at = position;
  for (const chunk of chunksOfBytes(target)) {
    for (let done = 0; done < chunk.length;) {
      const count = readSync(descriptor, chunk, done, chunk.length - done, at);
      if (count === 0) return false;
      done += count;
      at += count;
    }
  }
  return true;
}
