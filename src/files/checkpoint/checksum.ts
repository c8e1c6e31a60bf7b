import { createHash } from 'node:crypto';
import { chunksOfBytes } from '../output-file.js';

/** SHA-256, in hexadecimal. */
export function checksumOf(...parts: readonly (string | ArrayBufferView)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) {
    for (const chunk of typeof part === 'string' ? [part] : chunksOfBytes(part)) hash.update(chunk);
  }
  return hash.digest('hex');
}
