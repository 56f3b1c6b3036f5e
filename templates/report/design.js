// One design of a front, or two side by side.

const middleNote = imprecise ? " This is with every range at its middle." : "";

/** Which designs the reader has picked. */
class Picker {
  /** @param {Front} front */
  constructor(front) {
    this.front = front;
    const ids = front.all.map(({ id }) => String(id));
    const describe = (/** @type {string} */ id) => {
      const design = front.find(id);
      return design ? nameOf(design) : "none";
    };
    const first = front.knee || front.ends[0];
    const second = front.references[0] ||
      front.all.find((design) => design !== first && design.titles.length > 0);
    this.first = new Choice("pick", "Design", ids, describe, String(first.id));
    this.second = new Choice(
      "compare",
      "Compare with",
      ids.length > 1 ? ["", ...ids] : [""],
      describe,
      second ? String(second.id) : "",
    );
    /** @type {(id: number | string, other: boolean) => void} */
    this.onPick = (id, other) => (other ? this.second : this.first).choose(String(id));
  }

  /** @returns {Picked[]} */
  get picks() {
    return distinct([this.first.value, this.second.value]).flatMap((id, k) => {
      const design = this.front.find(id);
      return design
        ? [{ design, label: nameOf(design), colour: [colours.red, colours.blue][k] }]
        : [];
    });
  }
}

/**
 * "design 7, knee".
 * @param {Design} design
 */
function nameOf({ id, titles }) {
  return [...(typeof id === "string" ? [] : [`design ${id}`]), ...titles].join(", ");
}

/** @param {Picked[]} picks @param {string[]} columns */
function designTable(picks, columns) {
  const cell = (/** @type {Row} */ values, /** @type {string} */ column) =>
    show(values[column]) +
    (typeof values[`${column}_se`] === "number" ? ` (SE ${show(values[`${column}_se`], 2)})` : "");
  return textTable(
    [
      "",
      ...picks.map(({ design: { id, titles } }) =>
        id === "nominal" ? "nominal best" : typeof id === "string" ? titles[0] : `design ${id}`
      ),
    ],
    columns.map((column) => ({
      key: column,
      cells: [labelOf(column), ...picks.map(({ design }) => cell(design.values, column))],
    })),
  );
}

/**
 * The density behind the quantiles at 1% to 99%: the 1% between two of them, over their distance.
 * A bell-shaped average of the neighbouring distances smooths their sampling noise.
 * @param {number[]} quantiles
 * @returns {Point[]}
 */
function densityFromPercentiles(quantiles) {
  const gaps = quantiles.slice(1).map((quantile, k) => quantile - quantiles[k]);
  return quantiles.slice(1, -1).map((x, k) => {
    const reach = Math.min(5, (k + 1) / 2, (gaps.length - 1 - k) / 2);
    const weights = gaps.map((_, g) => Math.exp(-(((g - k - 0.5) / reach) ** 2) / 2));
    return { x, y: 0.01 * d3.sum(weights) / d3.sum(gaps.map((gap, g) => gap * weights[g])) };
  }).filter(({ y }) => Number.isFinite(y));
}

/**
 * @param {Picked[]} picks
 * @param {string} output
 * @returns {FigureContent | null}
 */
function boxFigure(picks, output) {
  const levels = table("boxes").columns.slice(3);
  /** @type {Series[]} */
  const series = picks.map(({ design, label, colour }) => {
    const [lower, upper] = rowsOf("boxes", output).filter((row) => row.design === design.id).map((
      row,
    ) => levels.map((column) => row[column]));
    if (!upper) return { label, colour, mark: "band", points: [] };
    /** @type {(quantiles: number[]) => (x: number) => number} */
    const cdf = (quantiles) =>
      d3.scaleLinear().domain(quantiles).range(levels.map((_, k) => (k + 1) / 100)).clamp(true);
    const [least, most] = [cdf(upper), cdf(lower)];
    return {
      label,
      colour,
      mark: "band",
      points: [...lower, ...upper].sort((a, b) => a - b).map((x) => between(x, least(x), most(x))),
    };
  });
  if (series.every(({ points }) => points.length === 0)) return null;
  return {
    title: `Probability box of ${output}`,
    note: `${boxNote} Drawn from 1% to 99%.`,
    chart: plot({
      x: { label: titled(output, unitOf(output)) },
      y: { label: "probability", include: [0, 1] },
      series,
    }),
  };
}

const boxNote =
  "The true distribution lies in the band. Its slope shows randomness, and its width shows lack of knowledge.";

/**
 * @param {Row[]} rows each with an input, its `epistemic_total` and its `epistemic_sd_total`
 * @param {"mean" | "sd"} statistic
 */
function epistemicFigure(rows, statistic, where = "") {
  const key = statistic === "sd" ? "epistemic_sd_total" : "epistemic_total";
  return sharesFigure(
    statistic === "sd" ? `What leaves the spread${where} in doubt` : `What widens the box${where}`,
    `Total Sobol' indices of the ${statistic}, over the ranges of the inputs.`,
    rows.sort((a, b) => b[key] - a[key]).map((row) => [row.input, row[key] || 0]),
  );
}

/** @param {string} output */
function densityAxis(output) {
  const unit = unitOf(output);
  return { label: titled("density", unit && `per ${unit}`), include: [0] };
}

/**
 * @param {Picked[]} picks
 * @param {string} output
 * @param {boolean} cumulative
 * @returns {FigureContent | null}
 */
function distributionFigure(picks, output, cumulative) {
  /** @type {Series[]} */
  const series = picks.map(({ design, label, colour }) => {
    const quantiles = percentilesOf(design, output);
    const points = cumulative
      ? quantiles.map((x, k) => ({ x, y: (k + 1) / 100 }))
      : densityFromPercentiles(quantiles);
    return { label, colour, mark: cumulative ? "line" : "area", points };
  });
  if (series.every(({ points }) => points.length === 0)) return null;
  return {
    title: `${cumulative ? "Distribution" : "Density"} of ${output}`,
    note:
      (cumulative
        ? "The chance of staying below each value."
        : "From the 2% to the 98% quantile.") + middleNote,
    chart: plot({
      x: { label: titled(output, unitOf(output)) },
      y: cumulative ? { label: "probability", include: [0, 1] } : densityAxis(output),
      series,
    }),
  };
}

/** @param {Picked[]} picks @param {string} output @returns {FigureContent | null} */
function pickedIndices(picks, output) {
  const known = picks.map((pick) => ({ ...pick, indices: indicesOf(output, pick.design.id) }))
    .filter(({ indices }) => indices.length > 0);
  if (known.length < 2) {
    return known.length > 0
      ? indexBars(output, known[0].indices, ` at design ${known[0].design.id}`)
      : null;
  }
  const rows = known[0].indices.map(({ input }) => ({
    label: input,
    bars: known.map(({ indices }) => ({
      value: indices.filter((row) => row.input === input)[0].total,
    })),
  }));
  const sum = (/** @type {Bar[]} */ bars) => bars[0].value + bars[1].value;
  return {
    title: `What drives the spread of ${output}`,
    note: `Total Sobol' indices.${middleNote}${correlationNote()}`,
    chart: barChart({
      axis: shareOfVariance,
      series: known,
      rows: rows.sort((a, b) => sum(b.bars) - sum(a.bars)),
    }),
  };
}

/**
 * The odds between two designs, or why a curve is missing.
 * @param {Picker} picker
 * @param {string} output
 * @returns {Child[]}
 */
function comparisonNotes({ front, picks, onPick }, output) {
  const detailed = rowsOf("distributions", output).map((row) => row.design).filter((id) =>
    typeof id === "number" && front.find(id)
  );
  if (detailed.length === 0) return [];
  const lacking = picks.findIndex(({ design }) => percentilesOf(design, output).length === 0);
  if (lacking >= 0) {
    const id = Number(picks[lacking].design.id);
    const nearest = detailed.reduce((a, b) => (Math.abs(b - id) < Math.abs(a - id) ? b : a));
    const button = element("button", { type: "button" }, `Show design ${nearest}`);
    button.onclick = () => onPick(nearest, lacking > 0);
    return [
      element(
        "p",
        { class: "note" },
        `Distributions are kept for ${detailed.length} designs, and design ${id} is not among them. `,
        button,
      ),
    ];
  }
  if (picks.length < 2) return [];
  const [a, b] = picks[0].design.id === "nominal" ? [picks[1], picks[0]] : picks;
  const chance = chanceToBeat(a.design, b.design, output);
  const other = b.design.id === "nominal" ? "the best at nominal values" : `design ${b.design.id}`;
  return chance === undefined ? [] : [
    paragraph(
      `Under the same conditions, the chance that design ${a.design.id} beats ${other} in ${output} is ${
        percent(chance)
      }.${middleNote}`,
      "odds",
    ),
  ];
}

/** @param {Picker} picker @param {Choice} output */
function designSection(picker, output) {
  const { front } = picker;
  const main = distinct([
    ...front.variables,
    ...front.objectives,
    ...front.measures.filter((column) => front.outputs.includes(meaningOf(column).output)),
  ]);
  const others = front.measures.filter((column) => !main.includes(column));
  const folded = others.length > 6;
  const pickedEpistemic = (/** @type {"mean" | "sd"} */ statistic) => {
    const { id, titles } = picker.picks[0].design;
    const rows = rowsOf("epistemic", output.value).filter((row) => row.design === id);
    return epistemicFigure(rows, statistic, ` of ${typeof id === "string" ? titles[0] : `design ${id}`}`);
  };
  return section(
    "design",
    front.designs.length > 1 ? "The picked designs" : "The design",
    controls(picker.first, picker.second, output),
    live(() => comparisonNotes(picker, output.value)),
    group(
      "grid",
      group(
        "",
        live(() => [designTable(picker.picks, folded ? main : [...main, ...others])]),
        front.facts.strategy === "surrogate" &&
          paragraph("SE is the standard error of the prediction.", "note"),
        folded &&
          element(
            "details",
            {},
            element("summary", {}, "Other outputs"),
            live(() => [designTable(picker.picks, others)]),
          ),
      ),
      figure("indices", () => pickedIndices(picker.picks, output.value)),
      figure("groups", () => {
        const { id } = picker.picks[0].design;
        return groupBars(output.value, id, ` at design ${id}`);
      }),
      figure("density", () => distributionFigure(picker.picks, output.value, false)),
      figure(
        "distribution",
        () =>
          boxFigure(picker.picks, output.value) ||
          distributionFigure(picker.picks, output.value, true),
      ),
      figure("epistemic", () => pickedEpistemic("mean")),
      figure("epistemic-sd", () => pickedEpistemic("sd")),
    ),
  );
}
