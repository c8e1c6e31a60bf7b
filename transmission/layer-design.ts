// The width d and the strength of a perfectly matched layer, after Nissen and Kreiss (Commun. Comput.
// Phys. 9, 2011). A wave e^{ikx} comes back from the wall and from the grid, with the amplitudes
//
//     ε₁ = exp(−2k sin γ · Σ),   Σ = strength · d/(p + 1),          ε₂ = C₂ h² · strength/d^p
//
// Their rule sets both to the tolerance, and needs C₂ from a trial run. Without one, Σ is taken from
// ε₁, and d is the least at which the discrete layer's own reflection is within the tolerance.
//
// In a run of length T the wall's echo of any data is below exp(−Σ² sin 2γ/(aT)), by the free Green's
// function. That gives the wavenumber to design for, if none is given.

import { add, magnitude, subtract } from '../numerics/complex.js';
import type { OperatorContext, Use } from './boundary-operator.js';
import { Layer, layerCells, type LayerShape } from './layer.js';

export interface LayerOptions extends Omit<LayerShape, 'width' | 'strength'> {
  readonly width?: number;
  readonly strength?: number;
  readonly tolerance?: number;
  readonly wavenumber?: number;
  /** C₂. */
  readonly reflectionConstant?: number;
}

type Size = Pick<LayerShape, 'width' | 'strength'>;

/** Between subdomains a reflection only costs iterations. */
const USUAL_TOLERANCE = { end: 1e-6, interface: 1e-2 };

export const MOST_LAYER_CELLS = 1e6;

/** Between two widths that are tried, and between two wavenumbers. */
const WIDTH_RATIO = 1.1;
const WAVENUMBER_RATIO = 1.5;

/** Of kh. A shorter wave decays less on the grid than ε₁ says, so no width would meet the tolerance. */
const SHORTEST_FOR_A_SEARCH = 0.5;

/** Beyond so many cells a trial is costly, and the search first leaps over so many widths. */
const CHEAP_CELLS = 1000;
const LEAP = 20;

export function toleranceOf({ tolerance }: LayerOptions, { overlap }: Use): number {
  return tolerance ?? USUAL_TOLERANCE[overlap === undefined ? 'end' : 'interface'];
}

function slowestWave(options: LayerOptions, use: Use): number {
  const { wavenumber, angle } = options;
  const decades = Math.log(1 / toleranceOf(options, use));
  const root = Math.sqrt((decades * Math.sin(2 * angle)) / (use.kinetic * use.duration));
  const shortest = options.reflectionConstant === undefined ? SHORTEST_FOR_A_SEARCH : 1;
  return Math.min(wavenumber ?? root / (2 * Math.sin(angle)), shortest / use.cellWidth);
}

/** The amplitude that comes back of the discrete wave with the frequency a k² + V. */
function reflectionOf(layer: Layer, wavenumber: number, context: OperatorContext): number {
  const { kinetic, cellWidth, massCoupling } = context;
  const gridFactor = 1 - ((wavenumber * cellWidth) ** 2 * (1 - 4 * massCoupling)) / 4;
  const exact = { re: 0, im: -wavenumber * Math.sqrt(gridFactor) };
  const own = layer.factor({ re: kinetic * wavenumber ** 2, im: 0 });
  return magnitude(subtract(own, exact)) / magnitude(add(own, exact));
}

/** Of waves from the slowest up to one of six cells in length. */
export function* reflectionsOf(options: LayerOptions, size: Size, use: Use): Generator<number> {
  const layer = new Layer({ ...options, ...size }, use);
  const fastest = 1 / use.cellWidth;
  for (let k = slowestWave(options, use); k < fastest; k *= WAVENUMBER_RATIO)
    yield reflectionOf(layer, k, use);
  yield reflectionOf(layer, fastest, use);
}

function meetsTolerance(options: LayerOptions, size: Size, use: Use): boolean {
  for (const reflection of reflectionsOf(options, size, use)) {
    if (!(reflection <= toleranceOf(options, use))) return false;
  }
  return true;
}

/** strength · d, for an echo of this size. */
function areaFor(echo: number, options: LayerOptions, use: Use): number {
  const { power, angle } = options;
  return ((power + 1) * Math.log(1 / echo)) / (2 * slowestWave(options, use) * Math.sin(angle));
}

function inWholeCells(width: number, { cellWidth }: Use): number {
  return cellWidth * Math.ceil(width / cellWidth);
}

function byPublishedRule(options: LayerOptions, constant: number, use: Use): Size {
  const tolerance = toleranceOf(options, use);
  const steepness = tolerance / (constant * use.cellWidth ** 2);
  const least = (areaFor(tolerance, options, use) / steepness) ** (1 / (options.power + 1));
  const width = inWholeCells(least, use);
  return { width, strength: steepness * width ** options.power };
}

function cellsToTry(): number[] {
  const counts: number[] = [];
  for (let cells = 4; cells <= MOST_LAYER_CELLS; cells = Math.ceil(WIDTH_RATIO * cells))
    counts.push(cells);
  return counts;
}

function leastLayer(options: LayerOptions, area: number, use: Use): Size {
  const sizeOf = (cells: number): Size => ({
    width: cells * use.cellWidth,
    strength: area / (cells * use.cellWidth),
  });
  const isEnough = (cells: number): boolean => meetsTolerance(options, sizeOf(cells), use);
  const counts = cellsToTry();
  while (counts.length > 0) {
    const group = counts.splice(0, counts[0] < CHEAP_CELLS ? 1 : LEAP);
    const widest = group.pop() as number;
    if (isEnough(widest)) return sizeOf(group.find(isEnough) ?? widest);
  }
  return sizeOf(2 * MOST_LAYER_CELLS);
}

/** A plan asks for the same design twice at each end. */
let lastSearch: { readonly key: string; readonly size: Size } | undefined;

/** Its width is beyond `MOST_LAYER_CELLS`, if no layer will do. */
export function designLayer(options: LayerOptions, use: Use): Size {
  const { width, strength, reflectionConstant } = options;
  const area = areaFor(toleranceOf(options, use) / 2, options, use);
  if (width !== undefined) {
    const whole = use.cellWidth * layerCells({ width }, use.cellWidth);
    return { width: whole, strength: strength ?? area / whole };
  }
  if (strength !== undefined) return { width: inWholeCells(area / strength, use), strength };
  if (reflectionConstant !== undefined) return byPublishedRule(options, reflectionConstant, use);
  const { kinetic, cellWidth, massCoupling, duration } = use;
  const key = JSON.stringify([
    options,
    area,
    toleranceOf(options, use),
    kinetic,
    cellWidth,
    massCoupling,
    duration,
  ]);
  if (lastSearch?.key !== key) lastSearch = { key, size: leastLayer(options, area, use) };
  return lastSearch.size;
}
