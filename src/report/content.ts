// What a report shows. Node works it out and the page only draws it, so this file imports nothing.
// Every string is plain text, and every number is finite.

export type Point = readonly [x: number, y: number];

export interface Axis {
  readonly label: string;
  /** `whole` is linear with whole ticks, and `doubling` is logarithmic with ticks at the data. */
  readonly scale?: 'linear' | 'whole' | 'log' | 'doubling';
  /** Values that the axis reaches even if the data do not. */
  readonly includes?: readonly number[];
  /** For a choice: the names of the positions 0, 1, 2 and so on. */
  readonly names?: readonly string[];
}

export interface Series {
  /** Series of one name share their colour and their entry in the legend. */
  readonly name: string;
  /** The last three are not results, and are explained by `note`. */
  readonly style: 'line' | 'marked' | 'dots' | 'rings' | 'guide' | 'predicted' | 'crosses';
  readonly note?: string;
  readonly points: readonly Point[];
}

export interface Cuts {
  readonly positions: readonly number[];
  /** For the legend. */
  readonly name: string;
}

interface Captioned {
  /** Also the name of the saved file. */
  readonly id: string;
  readonly title: string;
  readonly caption?: string;
}

export interface Chart extends Captioned {
  readonly kind: 'chart';
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  readonly cuts?: Cuts;
  /** A `plane` has the same scale on both axes. */
  readonly shape?: 'wide' | 'plane';
}

/** Stacked bars, in seconds. */
export interface Bars extends Captioned {
  readonly kind: 'bars';
  readonly parts: readonly string[];
  readonly bars: readonly { readonly name: string; readonly values: readonly number[] }[];
}

/** The space–time picture and the state under its slider. */
export interface Density {
  readonly kind: 'density';
  readonly caption: string;
  readonly timeLabel: string;
  readonly times: readonly number[];
  /** The ends of the domain, and the centre of each bin. */
  readonly domain: Point;
  readonly positions: readonly number[];
  /** The largest value of each frame, and all values relative to it; see `density-code.ts`. */
  readonly heights: readonly number[];
  readonly codes: string;
  readonly cuts?: Cuts;
}

/** One axis of a heat map. Its bins are of one size, and the last may go on past the domain. */
export interface MapAxis {
  readonly label: string;
  readonly domain: Point;
  readonly bins: number;
  /** Of the last bin. */
  readonly end: number;
  readonly cuts: readonly number[];
}

/** The values on it go column by column. */
export interface MapPlane {
  readonly x: MapAxis;
  readonly y: MapAxis;
  /** For the legend. */
  readonly cutsName?: string;
}

/** The density on a rectangle, under a slider. */
export interface DensityMaps
  extends MapPlane, Pick<Density, 'caption' | 'timeLabel' | 'times' | 'heights' | 'codes'> {
  readonly kind: 'density-maps';
}

export interface HeatMap extends Captioned, MapPlane {
  readonly kind: 'heat-map';
  /** Of the colour scale, which goes from −`limit` to `limit`. */
  readonly label: string;
  readonly limit: number;
  readonly palette: 'signed' | 'cyclic';
  /** A signed byte for each bin; see `density-code.ts`. */
  readonly levels: string;
}

export interface Table {
  readonly kind: 'table';
  /** Without a header, each row is a label and its text. */
  readonly header?: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** The indices of rows that tell of a failure. */
  readonly failed?: readonly number[];
  readonly caption?: string;
}

export interface Remark {
  readonly kind: 'remark';
  readonly text: string;
}

export type Block = Chart | Bars | Density | DensityMaps | HeatMap | Table | Remark;

export interface Section {
  readonly heading: string;
  readonly blocks: readonly Block[];
}

export interface Verdict {
  readonly tone: 'good' | 'doubtful' | 'bad';
  readonly headline: string;
  readonly detail?: string;
  /** Goes on every figure, so that a saved one cannot pass for a result. */
  readonly stamp?: string;
}

export interface Content {
  readonly subject: string;
  readonly verdict: Verdict;
  readonly warnings: readonly string[];
  readonly sections: readonly Section[];
}

export interface Report extends Content {
  /** Of the folder. */
  readonly name: string;
}
