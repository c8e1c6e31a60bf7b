import { type Markish, ruleX, tickX } from '@observablehq/plot';
import type { Cuts } from '../content.js';
import { GREY } from './figure.js';
import type { Entry } from './legend.js';

/** More lines than this would hide the wave, so they become ticks along the top. */
const MOST_LINES = 24;
const TICK_LENGTH = 8;
export const DASHES = '4 4';

export function cutMarks(cuts: Cuts | undefined, plotHeight: number): Markish {
  if (!cuts) return null;
  const positions = [...cuts.positions];
  const look = { ariaDescription: 'subdomain cuts', stroke: GREY };
  if (positions.length <= MOST_LINES) return ruleX(positions, { ...look, strokeDasharray: DASHES });
  return tickX(positions, { ...look, insetTop: -TICK_LENGTH, insetBottom: plotHeight });
}

export function cutEntries(cuts: Cuts | undefined): Entry[] {
  if (!cuts) return [];
  const isLines = cuts.positions.length <= MOST_LINES;
  const name = isLines ? cuts.name : `${cuts.name}, as ticks along the top`;
  return [{ name, colour: GREY, dashes: isLines ? DASHES : '1 4' }];
}
