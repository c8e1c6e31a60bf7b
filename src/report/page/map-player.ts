// The density on a rectangle, under a time slider.

import type { DensityMaps } from '../content.js';
import { checkbox } from './dom.js';
import { type Drawing, Figure } from './figure.js';
import { decodeValues, rangeOf } from './frames.js';
import { drawPicture } from './heat-map.js';
import { momentOf, playButton, timeSlider } from './player.js';
import { NOT_FINITE } from './space-time.js';

interface View {
  isLogarithmic: boolean;
  /** A wave that spreads over a plane soon fades on the scale of its start. */
  isRescaled: boolean;
}

function drawFrame(maps: DensityMaps, frame: number, values: Float64Array, view: View): Drawing {
  const heights = view.isRescaled ? [maps.heights[frame]] : maps.heights;
  const range = rangeOf({ heights }, view.isLogarithmic);
  return drawPicture(maps, {
    title: `Density |u|² at ${momentOf(maps, frame)}`,
    size: 'wide',
    values: values.map((value) => Math.max(range[0], value)),
    colour: { label: '|u|²', scale: view.isLogarithmic ? 'log' : 'linear' },
    range,
    scheme: 'inferno',
    unknown: NOT_FINITE,
  });
}

export function densityMapFigure(maps: DensityMaps, stamp?: string): HTMLElement {
  const values = decodeValues(maps);
  const slider = timeSlider(maps);
  const view: View = { isLogarithmic: false, isRescaled: false };
  const redraw = (): void => {
    const frame = slider.valueAsNumber;
    slider.setAttribute('aria-valuetext', momentOf(maps, frame));
    figure.show(drawFrame(maps, frame, values[frame], view));
  };
  const toggle = (label: string, key: keyof View): HTMLElement =>
    checkbox(label, (isOn) => {
      view[key] = isOn;
      redraw();
    });
  const inTime = [playButton(slider, redraw), slider, toggle('rescale each frame', 'isRescaled')];
  const figure = new Figure(
    { id: 'density-map', caption: maps.caption, stamp },
    ...(maps.times.length > 1 ? inTime : []),
    toggle('log scale', 'isLogarithmic'),
  );
  slider.addEventListener('input', redraw);
  redraw();
  return figure.element;
}
