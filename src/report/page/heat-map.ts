// A picture of values on a rectangle, with the cuts and a colour scale.

import { type ColorScheme, frame, raster, ruleX, ruleY } from '@observablehq/plot';
import type { Axis, HeatMap, MapPlane, Point } from '../content.js';
import { BLANK_LEVEL, TOP_LEVEL } from '../density-code.js';
import { rulerOf, scaleOf } from './axes.js';
import { MARGIN } from './chart.js';
import { colourBar } from './colour-bar.js';
import { DASHES } from './cuts.js';
import { type Drawing, GREY, WIDTH } from './figure.js';
import { bytesOf } from './frames.js';
import type { Entry } from './legend.js';

const SIDES = { left: 64, right: 96 };
const MOST_HEIGHT = { narrow: 310, wide: 480 };

/** In pixels. A rectangle that would be thinner is stretched. */
const SHORTEST_SIDE = 130;

export interface Picture {
  readonly title: string;
  readonly size: keyof typeof WIDTH;
  /** Column by column. */
  readonly values: ArrayLike<number>;
  readonly colour: Axis;
  readonly range: Point;
  readonly scheme: ColorScheme;
  /** What stands for NaN. Without it, that is left blank. */
  readonly unknown?: Entry;
}

/** Both axes have the same scale, if that fits. */
function pixelsOf({ x, y }: MapPlane, size: Picture['size']): Point {
  const [across, up] = [x, y].map(({ domain: [from, to] }) => to - from);
  const unit = Math.min((WIDTH[size] - SIDES.left - SIDES.right) / across, MOST_HEIGHT[size] / up);
  const pixels = (length: number): number => Math.max(SHORTEST_SIDE, Math.round(unit * length));
  return [pixels(across), pixels(up)];
}

function rowByRow({ x, y }: MapPlane, values: Picture['values']): number[] {
  return Array.from(
    { length: values.length },
    (_, pixel) => values[(pixel % x.bins) * y.bins + Math.floor(pixel / x.bins)],
  );
}

export function drawPicture(plane: MapPlane, picture: Picture): Drawing {
  const { x, y, cutsName } = plane;
  const { title, size, scheme, unknown } = picture;
  const [width, height] = pixelsOf(plane, size);
  const marginLeft = Math.round((WIDTH[size] - width + SIDES.left - SIDES.right) / 2);
  const colours = rulerOf(picture.colour, picture.range, height);
  const pixels = rowByRow(plane, picture.values);
  const corners = { x1: x.domain[0], x2: x.end, y1: y.domain[0], y2: y.end };
  const cuts = { ariaDescription: 'subdomain cuts', stroke: GREY, strokeDasharray: DASHES };
  return {
    title,
    legend: [
      ...(cutsName ? [{ name: cutsName, colour: GREY, dashes: DASHES }] : []),
      ...(unknown && pixels.some(Number.isNaN) ? [unknown] : []),
    ],
    overlay: colourBar(colours, scheme, { right: marginLeft + width, height }),
    plot: {
      ...{ ...MARGIN, marginLeft },
      marginRight: WIDTH[size] - marginLeft - width,
      width: WIDTH[size],
      height: height + MARGIN.marginTop + MARGIN.marginBottom,
      x: { ...scaleOf(rulerOf(x, x.domain, width), 0), labelOffset: 38 },
      y: { ...scaleOf(rulerOf(y, y.domain, height), 0), labelOffset: SIDES.left - 6 },
      color: {
        type: colours.type,
        domain: colours.domain,
        scheme,
        clamp: true,
        unknown: unknown?.colour ?? 'white',
      },
      marks: [
        raster(pixels, {
          ...{ ...corners, width: x.bins, height: y.bins },
          imageRendering: 'pixelated',
          clip: true,
        }),
        ruleX([...x.cuts], cuts),
        ruleY([...y.cuts], cuts),
        frame({ stroke: GREY }),
      ],
    },
  };
}

export function drawHeatMap(map: HeatMap): Drawing {
  const { title, label, limit } = map;
  const values = Array.from(new Int8Array(bytesOf(map.levels).buffer), (level) =>
    level === BLANK_LEVEL ? NaN : (limit * level) / TOP_LEVEL,
  );
  const scheme = map.palette === 'signed' ? 'burd' : 'sinebow';
  const range: Point = [-limit, limit];
  return drawPicture(map, { title, size: 'narrow', values, colour: { label }, range, scheme });
}
