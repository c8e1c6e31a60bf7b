import { type ColorScheme, scale } from '@observablehq/plot';
import type { Ruler } from './axes.js';
import { MARGIN } from './chart.js';
import { svg } from './dom.js';

const RAMP = { gap: 14, width: 14, stops: 32, label: 76 };

/** The right edge and the height of the picture that a bar stands beside. */
export interface Beside {
  readonly right: number;
  readonly height: number;
}

export function colourBar(
  { type, domain, ticks, format, label }: Ruler,
  scheme: ColorScheme,
  { right, height }: Beside,
): SVGElement {
  const colours = scale({ color: { type: 'linear', scheme, domain: [0, 1] } });
  const stops = Array.from({ length: RAMP.stops + 1 }, (_, stop) => {
    const offset = stop / RAMP.stops;
    return svg('stop', { offset, 'stop-color': String(colours.apply(offset)) });
  });
  const place = scale({ y: { type, domain, range: [height, 0] } });
  const labels = ticks.flatMap((tick) => {
    const y = Number(place.apply(tick));
    return [
      svg('line', { x1: RAMP.width, x2: RAMP.width + 4, y1: y, y2: y, stroke: 'currentColor' }),
      svg('text', { x: RAMP.width + 7, y: y + 4.5 }, format(tick)),
    ];
  });
  const id = `${scheme}-ramp`;
  return svg(
    'g',
    {
      transform: `translate(${right + RAMP.gap} ${MARGIN.marginTop})`,
      'aria-label': 'colour scale',
    },
    svg('linearGradient', { id, x1: 0, x2: 0, y1: 1, y2: 0 }, ...stops),
    svg('rect', { width: RAMP.width, height, fill: `url(#${id})` }),
    ...labels,
    svg('text', { transform: `translate(${RAMP.label} ${height / 2}) rotate(-90)` }, label),
  );
}
