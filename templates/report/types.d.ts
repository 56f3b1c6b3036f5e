// The shapes that the scripts share. They are checked, never compiled: see `./dev lint`.

/** D3 5, for which Debian has no declarations. */
declare const d3: any;
/** A D3 selection of SVG elements. */
type Svg = any;

/** A row of a CSV file by column: a number, a name, or null for an empty cell. */
type Row = Record<string, any>;
interface Table {
  columns: string[];
  rows: Row[];
  /** Each row's place in its file, from 1. A large file gives the page only some of its rows. */
  numbers: number[];
  total: number;
}

/** A statistic. With probability boxes it is a range. */
type Value = number | Bounds;
interface Bounds {
  lower: number;
  upper: number;
}

interface Variable {
  name: string;
  unit: string;
  role: "design" | "uncertain" | "fixed" | "derived" | "seed";
  min?: number;
  max?: number;
  choices?: string[];
  scale?: "log";
  group?: string;
}

/** study.json */
interface Study {
  name: string;
  file: string;
  seed: number;
  version: string;
  source: string;
  model: { type: string; digest: string };
  variables: Variable[];
  outputs: { name: string; unit: string }[];
  series?: { name: string; unit: string; over: string }[];
  uq?: { method: string; loo: number; imprecise: boolean; correlated: boolean; bounds?: string };
}

/** summary.json. docs/results.md lists the keys of its parts. */
interface Summary {
  status: "done" | "interrupted" | "budget" | "failed";
  evaluations: { total: number; failed: number };
  warnings: string[];
  error?: string;
  outputs?: Record<string, Row>;
  design?: Row;
  uq?: Row;
  front?: Row;
  compare?: Row;
  screen?: Row;
  sweep?: Row;
}

/** One design of a front. `id` is its row of pareto.csv, "nominal", or "reference-1" and so on. */
interface Design {
  id: number | string;
  values: Row;
  titles: string[];
}

/** One series at one design. A row has the time, the mean, the band's ends, and each input's index. */
interface Curve {
  design: number;
  name: string;
  dated: boolean;
  /** How many points of series.csv each of `rows` stands for. */
  step: number;
  inputs: { name: string; total: number }[];
  rows: number[][];
  /** The stretch with the widest band, point by point, if `step` is over 1. */
  detail: number[][];
}

/** A statement on how far to trust the answer. */
interface Finding {
  doubt: boolean;
  topic: string;
  text: string;
}

/** What one kind of study puts on the page. */
interface Report {
  kind: string;
  answer: Child[];
  findings: Finding[];
  sections: (HTMLElement | null)[];
}

type Child = Node | string | null | false;
type Cell = string | number | null | undefined;

interface Chart {
  /** What it adds to its figure's note. */
  note?: string;
  /** Draws into an empty SVG element, and returns the height that it took. */
  draw(svg: Svg, width: number): number;
  /** Its numbers, under a row of headings. */
  data(): Cell[][];
}

/** A figure as it is under the present choices. Without a chart it is hidden. */
interface FigureContent {
  title: string;
  note?: string;
  chart: Chart;
}

interface Axis {
  label: string;
  log?: boolean;
  /** Values that the axis must reach, whatever the data. */
  include?: number[];
  /** Only whole numbers get a tick. */
  whole?: boolean;
  /** Its values are seconds since 1970. */
  dates?: boolean;
  /** Its ticks have no commas, since they may be years. */
  ungrouped?: boolean;
}

interface Point {
  x: number | string;
  y: number | string;
  /** The ends of a band or an error bar. */
  low?: number;
  high?: number;
  /** Its value on the plot's colour scale. */
  shade?: number | string;
  /** Pixels to the right, to part it from others at the same `x`. */
  nudge?: number;
  tag?: string;
  tip?: string;
  /** What the plot's `onPick` is called with. */
  id?: number | string;
}

interface Series {
  label: string;
  mark: "line" | "dashes" | "area" | "band" | "dots" | "specks" | "crosses" | "rings";
  colour: string;
  points: Point[];
  unlisted?: boolean;
}

interface PlotSpec {
  x: Axis;
  y: Axis;
  series: Series[];
  /** The label of the colour scale, if points have a `shade`. */
  shade?: string;
  height?: number;
  onPick?: (id: number | string, second: boolean) => void;
}

interface Bar {
  value: number;
  low?: number;
  high?: number;
}

interface BarSpec {
  axis: string;
  series: { label: string; colour: string }[];
  /** Each has a bar for each series. */
  rows: { label: string; bars: Bar[] }[];
  threshold?: number;
}

/** A design that the reader has picked, as the charts show it. */
interface Picked {
  design: Design;
  label: string;
  colour: string;
}
