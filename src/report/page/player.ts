// The two figures of the density, and their controls.

import type { Chart, Density, Point } from '../content.js';
import { formatNumber } from './axes.js';
import { drawChart } from './chart.js';
import { checkbox, html } from './dom.js';
import { Figure } from './figure.js';
import { decodeFrames, type Frames, rangeOf } from './frames.js';
import { drawSpaceTime, SIDES } from './space-time.js';

const PLAY_MILLISECONDS = 5000;
const LONGEST_PAUSE_MILLISECONDS = 400;

type Times = Pick<Frames, 'times' | 'timeLabel'>;

export function momentOf({ times, timeLabel }: Times, index: number): string {
  return `${timeLabel} = ${formatNumber(times[index], 6)}`;
}

function stateChart(frames: Frames, index: number, isLogarithmic: boolean): Chart {
  const range = rangeOf(frames, isLogarithmic);
  const curve = (frame: number): Point[] =>
    frames.positions
      .map((x, bin): Point => [x, Math.max(range[0], frames.values[frame][bin])])
      .filter(([, value]) => Number.isFinite(value));
  return {
    kind: 'chart',
    id: 'state',
    title: `Density at ${momentOf(frames, index)}`,
    shape: 'wide',
    x: { label: 'x', includes: frames.domain },
    y: { label: '|u|²', scale: isLogarithmic ? 'log' : 'linear', includes: range },
    series: [
      { name: '', style: 'guide', note: momentOf(frames, 0), points: curve(0) },
      { name: momentOf(frames, index), style: 'line', points: curve(index) },
    ],
  };
}

/** Moves the slider to its end, from the start if it is there already. */
export function playButton(slider: HTMLInputElement, redraw: () => void): HTMLElement {
  const button = html('button', { type: 'button' }, 'Play');
  const last = Number(slider.max);
  let timer: number | undefined;
  const pause = (): void => {
    clearInterval(timer);
    timer = undefined;
    button.textContent = 'Play';
  };
  const advance = (): void => {
    slider.valueAsNumber = (slider.valueAsNumber + 1) % (last + 1);
    redraw();
    if (slider.valueAsNumber === last) pause();
  };
  button.addEventListener('click', () => {
    if (timer !== undefined) return pause();
    button.textContent = 'Pause';
    timer = setInterval(advance, Math.min(LONGEST_PAUSE_MILLISECONDS, PLAY_MILLISECONDS / last));
  });
  slider.addEventListener('input', pause);
  return button;
}

/** It starts at the end. */
export function timeSlider({ times }: Times): HTMLInputElement {
  const last = times.length - 1;
  return html('input', { type: 'range', max: last, value: last, 'aria-label': 'time' });
}

function stateFigure(frames: Frames, stamp?: string): HTMLElement {
  const slider = timeSlider(frames);
  let isLogarithmic = false;
  const redraw = (): void => {
    slider.setAttribute('aria-valuetext', momentOf(frames, slider.valueAsNumber));
    figure.show(drawChart(stateChart(frames, slider.valueAsNumber, isLogarithmic), SIDES));
  };
  const toggle = checkbox('log scale', (isOn) => {
    isLogarithmic = isOn;
    redraw();
  });
  const figure = new Figure({ id: 'state', stamp }, playButton(slider, redraw), slider, toggle);
  slider.addEventListener('input', redraw);
  redraw();
  return figure.element;
}

function spaceTimeFigure(frames: Frames, stamp?: string): HTMLElement {
  const toggle = checkbox('log scale', (isOn) => figure.show(drawSpaceTime(frames, isOn)));
  const figure: Figure = new Figure({ id: 'space-time', caption: frames.caption, stamp }, toggle);
  return figure.show(drawSpaceTime(frames, false)).element;
}

/** One frame makes no picture of time. */
export function densityFigures(density: Density, stamp?: string): HTMLElement[] {
  const frames = decodeFrames(density);
  const picture = frames.times.length > 1 ? [spaceTimeFigure(frames, stamp)] : [];
  return [...picture, stateFigure(frames, stamp)];
}
