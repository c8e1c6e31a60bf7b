import { dot, frame, gridX, gridY, line, type Markish } from '@observablehq/plot';
import type { Chart, Point, Series } from '../content.js';
import { extentOf, type Ruler, rulerOf, scaleOf } from './axes.js';
import { cutEntries, cutMarks } from './cuts.js';
import { textWidth } from './dom.js';
import { COLOURS, type Drawing, GREY, WIDTH } from './figure.js';
import type { Entry, Look } from './legend.js';

export const MARGIN = { marginTop: 12, marginRight: 18, marginBottom: 42 };
const PLOT_HEIGHT = 240;
const INSET = 8;

const LOOKS: Record<Series['style'], Omit<Look, 'colour'>> = {
  line: { dashes: 'none' },
  marked: { dashes: 'none', marker: 'dot' },
  dots: { marker: 'dot' },
  rings: { marker: 'ring' },
  guide: { dashes: '2 3' },
  predicted: { dashes: '5 3', marker: 'ring' },
  crosses: { marker: 'cross' },
};

function leftMargin({ ticks, format }: Ruler): number {
  return Math.ceil(34 + Math.max(0, ...ticks.map((tick) => textWidth(format(tick)))));
}

function marksOf(points: readonly Point[], { colour, dashes, marker }: Look): Markish[] {
  const data = [...points];
  const stroke = { stroke: colour, strokeWidth: 1.5 };
  return [
    dashes ? line(data, { ...stroke, strokeDasharray: dashes }) : null,
    marker === 'dot' ? dot(data, { r: 2.75, fill: colour }) : null,
    marker === 'ring' ? dot(data, { ...stroke, r: 4, fill: dashes ? 'white' : 'none' }) : null,
    marker === 'cross' ? dot(data, { ...stroke, r: 4.5, symbol: 'times' }) : null,
  ];
}

function looksOf(series: readonly Series[]): Look[] {
  const names = [
    ...new Set(series.filter(({ style }) => style !== 'guide').map(({ name }) => name)),
  ];
  return series.map(({ name, style }) => ({
    ...LOOKS[style],
    colour: style === 'guide' ? GREY : COLOURS[names.indexOf(name) % COLOURS.length],
  }));
}

/** The names in their colours, and then what each kind of line means. */
function legendOf(series: readonly Series[], looks: readonly Look[]): Entry[] {
  const names = series.map(({ name }, index) => ({ ...looks[index], name }));
  const notes = series.map(({ note = '' }, index) => ({
    ...looks[index],
    name: note,
    colour: GREY,
  }));
  return [...names, ...notes].filter(
    ({ name }, index, all) =>
      name !== '' && all.findIndex((entry) => entry.name === name) === index,
  );
}

/** Two extents of one length, around the same centres. */
function squared(coordinates: readonly number[][]): number[][] {
  const extents = coordinates.map(extentOf);
  const half = Math.max(...extents.map(([from, to]) => to - from)) / 2 || 1;
  return extents.map(([from, to]) => [(from + to) / 2 - half, (from + to) / 2 + half]);
}

function rulersOf({ x, y, series, shape }: Chart, width: number): Ruler[] {
  const coordinates = [0, 1].map((axis) =>
    series.flatMap(({ points }) => points.map((point) => point[axis])),
  );
  const [across, up] = shape === 'plane' ? squared(coordinates) : coordinates;
  return [rulerOf(x, across, width - 80), rulerOf(y, up, PLOT_HEIGHT)];
}

/** `fixedMargin` is the left one, for a figure that must line up with another. */
export function drawChart(
  chart: Chart,
  fixedMargin?: Partial<Record<'marginLeft' | 'marginRight', number>>,
): Drawing {
  const { title, series, cuts, shape } = chart;
  const width = shape === 'wide' ? WIDTH.wide : WIDTH.narrow;
  const [x, y] = rulersOf(chart, width);
  const margin = { ...MARGIN, marginLeft: leftMargin(y), ...fixedMargin };
  const plotHeight =
    shape === 'plane' ? width - margin.marginLeft - margin.marginRight : PLOT_HEIGHT;
  const looks = looksOf(series);
  return {
    title,
    legend: [...legendOf(series, looks), ...cutEntries(cuts)],
    plot: {
      ...margin,
      width,
      height: plotHeight + margin.marginTop + margin.marginBottom,
      x: scaleOf(x, shape === 'wide' ? 0 : INSET),
      y: scaleOf(y, INSET),
      marks: [
        gridY([...y.ticks]),
        shape === 'wide' ? null : gridX([...x.ticks]),
        frame({ stroke: GREY }),
        cutMarks(cuts, plotHeight),
        series.map(({ points }, index) => marksOf(points, looks[index])),
      ],
    },
  };
}
