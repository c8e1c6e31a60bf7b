import { readFile } from 'node:fs/promises';
import { InputError } from '../../equations/input-error.js';

const CAUSES: Readonly<Record<string, string | undefined>> = {
  ENOENT: 'there is no such file.',
  EISDIR: 'it is a folder.',
  EACCES: 'it may not be read.',
};

/** Text that begins with a plain character has a zero byte beside it in UTF-16, mark or no mark. */
function encodingOf(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return 'utf-16be';
  return 'utf-8';
}

/**
 * A text file in UTF-8 or UTF-16, without its byte-order mark and with plain line ends. Bytes of
 * another code page become U+FFFD, which does no harm in a comment and is refused anywhere else.
 */
export async function readText(path: string): Promise<string> {
  const bytes = await readFile(path).catch((error: unknown) => {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError('file', path, CAUSES[code ?? ''] ?? message);
  });
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
}
