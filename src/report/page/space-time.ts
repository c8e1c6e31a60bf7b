import { frame, raster, type ScaleOptions } from '@observablehq/plot';
import type { Point } from '../content.js';
import { type Ruler, rulerOf, scaleOf } from './axes.js';
import { MARGIN } from './chart.js';
import { colourBar } from './colour-bar.js';
import { cutEntries, cutMarks } from './cuts.js';
import { type Drawing, GREY, WIDTH } from './figure.js';
import { type Frames, rangeOf } from './frames.js';
import type { Entry } from './legend.js';

/** The state below the picture has the same, so that their x axes line up. */
export const SIDES = { marginLeft: 76, marginRight: 96 };

const PICTURE = { width: WIDTH.wide - SIDES.marginLeft - SIDES.marginRight, height: 360 };
export const NOT_FINITE: Entry = { name: 'not finite', colour: '#3fd0c9', marker: 'block' };

/** No more than there are pixels, or the browser would drop some, and a peak with them. */
function columnsOf(values: Float64Array, [least]: Point): number[] {
  const group = Math.ceil(values.length / PICTURE.width);
  return Array.from({ length: Math.ceil(values.length / group) }, (_, column) =>
    Math.max(least, ...values.subarray(column * group, (column + 1) * group)),
  );
}

/** The nearest frame for each row of pixels, from the bottom up. Frames need not be evenly spaced. */
function framesByRow(times: readonly number[], [from, to]: Point): number[] {
  let index = 0;
  return Array.from({ length: PICTURE.height }, (_, row) => {
    const time = from + ((to - from) * (row + 0.5)) / PICTURE.height;
    while (index + 1 < times.length && times[index] + times[index + 1] < 2 * time) index++;
    return index;
  });
}

function colourScale({ type, domain }: Ruler): ScaleOptions {
  return { type, domain, scheme: 'inferno', clamp: true, unknown: NOT_FINITE.colour };
}

export function drawSpaceTime(frames: Frames, isLogarithmic: boolean): Drawing {
  const { times, timeLabel, domain, cuts } = frames;
  const range = rangeOf(frames, isLogarithmic);
  const density = rulerOf(
    { label: '|u|²', scale: isLogarithmic ? 'log' : 'linear' },
    range,
    PICTURE.height,
  );
  const time = rulerOf({ label: timeLabel }, times, PICTURE.height);
  const columns = frames.values.map((values) => columnsOf(values, range));
  const pixels = framesByRow(times, time.domain).flatMap((index) => columns[index]);
  const size = { width: columns[0].length, height: PICTURE.height };
  const corners = { x1: domain[0], x2: domain[1], y1: time.domain[0], y2: time.domain[1] };
  return {
    title: `Density |u|² in space and ${timeLabel === 't' ? 'time' : 'on the way to the state'}`,
    legend: [...cutEntries(cuts), ...(pixels.some(Number.isNaN) ? [NOT_FINITE] : [])],
    overlay: colourBar(density, 'inferno', {
      right: SIDES.marginLeft + PICTURE.width,
      height: PICTURE.height,
    }),
    plot: {
      ...{ ...MARGIN, ...SIDES },
      width: WIDTH.wide,
      height: PICTURE.height + MARGIN.marginTop + MARGIN.marginBottom,
      x: scaleOf(rulerOf({ label: 'x' }, domain, WIDTH.wide - 80), 0),
      y: scaleOf(time, 0),
      color: colourScale(density),
      marks: [
        raster(pixels, { ...size, ...corners, imageRendering: 'pixelated' }),
        cutMarks(cuts, PICTURE.height),
        frame({ stroke: GREY }),
      ],
    },
  };
}
