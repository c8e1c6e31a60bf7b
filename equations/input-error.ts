import { inspect } from 'node:util';
import { closest, distance } from 'fastest-levenshtein';

const LONGEST_SHOWN = 120;

/** A value as the user would have written it, on one line. */
export function show(value: unknown): string {
  const text = spell(value);
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

/** A number without the noise of its last binary digits. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

function spell(value: unknown): string {
  if (typeof value === 'function') return String(value).replace(/\s+/g, ' ');
  const isData = typeof value === 'string' || typeof value === 'object';
  try {
    return isData ? JSON.stringify(value) : inspect(value);
  } catch {
    return inspect(value, { breakLength: Infinity });
  }
}

/** ` Did you mean "x"?` if one of the known names is a likely slip away, or else nothing. */
export function suggestion(name: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  const lowered = known.map((candidate) => candidate.toLowerCase());
  const typed = name.toLowerCase();
  const nearest = closest(typed, lowered);
  const allowed = Math.min(Math.ceil(nearest.length / 3), nearest.length - 1);
  if (distance(typed, nearest) > allowed) return '';
  return ` Did you mean "${known[lowered.indexOf(nearest)]}"?`;
}

/** The problem, or an option, cannot be used as given. Nothing was run or written. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    /** The path of the setting, such as `domain.x.cells`. */
    readonly key: string,
    /** What was given there; undefined if it is missing. */
    readonly value: unknown,
    readonly reason: string,
  ) {
    super(value === undefined ? `${key}: ${reason}` : `${key} = ${show(value)}: ${reason}`);
  }
}
