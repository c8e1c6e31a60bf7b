// Ticks are chosen here and not by Plot, because the margins must fit their labels.

import type { ScaleOptions } from '@observablehq/plot';
import type { Axis, Point } from '../content.js';
import { shortened } from './dom.js';

export interface Ruler {
  readonly label: string;
  readonly type: 'linear' | 'log';
  readonly domain: Point;
  readonly ticks: readonly number[];
  readonly format: (value: number) => string;
}

/** About this many ticks on a narrow figure. */
const TICKS = 6;

export function formatNumber(value: number, digits = 12): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e6);
  const text = isPlain ? String(rounded) : rounded.toExponential().replace('+', '');
  return text.replaceAll('-', '−');
}

/** 0.001 beside 5e−4 would hide that the steps are even. */
function formatAlike(ticks: readonly number[]): (value: number) => string {
  if (!ticks.some((tick) => tick !== 0 && Math.abs(tick) < 1e-3)) return formatNumber;
  return (value) =>
    value === 0 ? '0' : Number(value.toPrecision(12)).toExponential().replaceAll('-', '−');
}

export function extentOf(values: readonly number[]): Point {
  return [
    values.reduce((least, value) => Math.min(least, value), Infinity),
    values.reduce((greatest, value) => Math.max(greatest, value), -Infinity),
  ];
}

/** 1, 2 or 5 times a power of ten. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least * (1 - 1e-9)) ?? 10);
}

function multiples(step: number, [from, to]: Point): number[] {
  const first = Math.ceil(from / step - 1e-9);
  const length = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

function widened([from, to]: Point): Point {
  if (to - from > 1e-11 * Math.abs(from) && to - from > 1e-300) return [from, to];
  const margin = Math.abs(from) > 1e-300 ? Math.abs(from) / 2 : 1;
  return [from - margin, to + margin];
}

function linear({ scale }: Axis, extent: Point, count: number): Pick<Ruler, 'domain' | 'ticks'> {
  const domain = widened(extent);
  const step = roundStep((domain[1] - domain[0]) / count / 1.3);
  return { domain, ticks: multiples(scale === 'whole' ? Math.max(1, step) : step, domain) };
}

function logarithmic([from, to]: Point): Pick<Ruler, 'domain' | 'ticks'> {
  const low = Math.floor(Math.log10(from));
  const high = Math.ceil(Math.log10(to));
  if (to / from > 200) {
    const powers = multiples(Math.ceil((high - low) / (TICKS + 2)), [low, high]);
    return { domain: [from, to], ticks: powers.map((power) => 10 ** power) };
  }
  const round = multiples(1, [low - 1, high]).flatMap((power) =>
    [1, 2, 5].map((factor) => factor * 10 ** power),
  );
  const ticks = round.slice(
    round.findLastIndex((value) => value <= from),
    round.findIndex((value) => value > to * (1 - 1e-9) && value > from) + 1,
  );
  return { domain: extentOf(ticks), ticks };
}

/** At the data, without those that would crowd. */
function doubling(values: readonly number[]): Pick<Ruler, 'domain' | 'ticks'> {
  const [from, to] = extentOf(values);
  const gap = (to / from) ** (1 / (2 * TICKS));
  const ticks: number[] = [];
  for (const value of [...new Set(values)].sort((one, other) => one - other)) {
    if (value >= gap * (ticks.at(-1) ?? 0)) ticks.push(value);
  }
  return { domain: from === to ? [from / 2, 2 * to] : [from, to], ticks };
}

function named(label: string, names: readonly string[], width: number): Ruler {
  const ticks = multiples(Math.ceil(names.length / (TICKS + 2)), [0, names.length - 1]);
  const format = (index: number): string => shortened(names[index], width / ticks.length - 6);
  return { label, type: 'linear', domain: [-0.5, names.length - 0.5], ticks, format };
}

/** `length` is that of the axis in pixels. */
export function rulerOf(axis: Axis, data: readonly number[], length: number): Ruler {
  const { label, scale, names, includes = [] } = axis;
  if (names) return named(label, names, length);
  const values = [...data, ...includes];
  if (scale === 'doubling')
    return { label, type: 'log', format: formatNumber, ...doubling(values) };
  const extent = extentOf(values);
  if (scale !== 'log') {
    const count = Math.max(TICKS - 1, length / 80);
    const { domain, ticks } = linear(axis, extent, count);
    return { label, type: 'linear', domain, ticks, format: formatAlike(ticks) };
  }
  const { domain, ticks } = logarithmic(extent);
  // 0.01 beside 1e−4 would hide that the steps are even.
  const isUniform = domain[0] < 1e-3;
  const format = (value: number): string =>
    isUniform
      ? value.toExponential(0).replace('-', '−').replace('e+0', '').replace('+', '')
      : formatNumber(value);
  return { label, type: 'log', domain, ticks, format };
}

export function scaleOf(
  { label, type, domain, ticks, format }: Ruler,
  inset: number,
): ScaleOptions {
  return {
    ...{ label, type, domain, inset },
    ticks: [...ticks],
    // Plot also passes the index of the tick.
    tickFormat: (value: number) => format(value),
    tickSize: 4,
    labelAnchor: 'center',
    labelArrow: 'none',
  };
}
