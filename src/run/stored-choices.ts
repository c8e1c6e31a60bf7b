// An automatic choice goes by the end time and the ranks, so a resumed run takes those that were made.

import { isMapping, isWord } from '../../equations/schema-kit.js';
import type { Identity } from '../files/checkpoint/manifest.js';

/** The options of a layer that its design fills in. */
const DESIGNED = ['width', 'strength'];

function withStoredDesign(given: unknown, stored: unknown): unknown {
  if (!isMapping(stored) || stored.width === undefined) return given;
  const choice = isMapping(given) ? given : { kind: given };
  const isOpen = isWord(choice.kind, 'transparent') && Object.keys(choice).length === 1;
  if (!isOpen && !isWord(choice.kind, String(stored.kind))) return given;
  const design = Object.entries(stored).filter(([key]) => DESIGNED.includes(key));
  return { ...Object.fromEntries(design), ...choice, kind: stored.kind };
}

function storedDomain(given: unknown, stored: unknown): unknown {
  if (!isMapping(given) || !isMapping(stored) || !isMapping(stored.boundary)) return given;
  const { boundary } = given;
  if (boundary === undefined) return given;
  if ('kind' in stored.boundary)
    return { ...given, boundary: withStoredDesign(boundary, stored.boundary) };
  if (given.r !== undefined) return given;
  const isBySide = isMapping(boundary) && !('kind' in boundary);
  const sides = Object.entries(stored.boundary)
    .filter(([name]) => given.y !== undefined || name === 'left' || name === 'right')
    .map(([name, side]): [string, unknown] => [
      name,
      withStoredDesign(isBySide ? boundary[name] : boundary, side),
    ]);
  return { ...given, boundary: { ...(isBySide && boundary), ...Object.fromEntries(sides) } };
}

function storedSolver(given: unknown, stored: unknown): unknown {
  if (!isMapping(given) || !isMapping(stored)) return given;
  const isOpen = (key: string): boolean => given[key] === undefined || isWord(given[key], 'auto');
  const chosen = Object.entries(stored).filter(([key]) => isOpen(key) && key !== 'threads');
  const transmission =
    given.transmission && withStoredDesign(given.transmission, stored.transmission);
  return { ...given, transmission, ...Object.fromEntries(chosen) };
}

export function withStoredChoices(problem: unknown, { settings }: Identity): unknown {
  if (!isMapping(problem)) return problem;
  return {
    ...problem,
    domain: storedDomain(problem.domain, settings.domain),
    solver: storedSolver(problem.solver ?? {}, settings.solver),
  };
}
