// Where the pieces of `run.pvd` lie. Whatever else is in their folder is not ours.

import { lstatSync, readdirSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const PIECES_FOLDER = 'vtk';

const PIECE = /^snapshot-\d+\.vti$/;

/** From the output folder, as VTK spells it on any system. The names sort in order of time. */
export function piecePath(snapshot: number, count: number): string {
  const digits = String(count - 1).length;
  return `${PIECES_FOLDER}/snapshot-${String(snapshot).padStart(digits, '0')}.vti`;
}

export function removePieces(folder: string): void {
  const path = join(folder, PIECES_FOLDER);
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return;
  const names = readdirSync(path);
  const ours = names.filter((name) => PIECE.test(name));
  for (const name of ours) rmSync(join(path, name));
  // A link to a folder elsewhere stays.
  if (ours.length > 0 && ours.length === names.length && lstatSync(path).isDirectory())
    rmdirSync(path);
}
