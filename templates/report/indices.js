// Sobol' indices: in words, as bars, and as lines along a front or a sweep.

const shareOfVariance = "share of the variance";

/**
 * The rows of sobol.csv for one output: those of the groups, or of the inputs and the noise.
 * @param {string} output
 * @returns {Row[]}
 */
function indexRows(output, ofGroups = false) {
  return rowsOf("sobol", output).filter((row) => (row.kind === "group") === ofGroups).map((row) =>
    row.kind === "noise" ? { ...row, input: "the simulator's own noise" } : row
  );
}

/**
 * The same for one design, the largest first.
 * @param {string} output
 * @param {Design["id"]} design
 */
function indicesOf(output, design, key = "total", ofGroups = false) {
  return indexRows(output, ofGroups).filter((row) => row.design === design).sort((a, b) =>
    b[key] - a[key]
  );
}

/**
 * "price (71%) and load (22%)", or "" if nothing varies.
 * @param {Row[]} indices the largest first
 */
function mainInputs(indices, key = "total") {
  const main = indices.slice(0, 3).filter((row, k) => row[key] >= (k === 0 ? 0.01 : 0.03));
  return listOf(main.map((row) => `${row.input} (${percent(row[key])})`));
}

function correlationNote() {
  return study.uq && study.uq.correlated
    ? " For a correlated input, the first-order index includes what it tells of the others, and the total index only what they do not tell of it."
    : "";
}

/** @param {string} output @param {Row[]} indices @returns {FigureContent | null} */
function indexBars(output, indices, where = "") {
  if (!indices.some((row) => row.total > 0)) return null;
  const [low, high] = imprecise ? ["lower", "upper"] : ["ci_low", "ci_high"];
  const whiskers = `total_${low}` in indices[0]
    ? ` Whiskers are ${imprecise ? "the bounds over the probability boxes" : "95% intervals"}.`
    : "";
  return {
    title: `What drives the spread of ${output}${where}`,
    note:
      `Sobol' indices. The total index adds an input's interactions to its own effect.${whiskers}${correlationNote()}`,
    chart: barChart({
      axis: shareOfVariance,
      series: [{ label: "total", colour: colours.blue }, {
        label: "first-order",
        colour: colours.sky,
      }],
      rows: indices.map((row) => ({
        label: row.input,
        bars: ["total", "first"].map((key) => ({
          value: row[key],
          low: row[`${key}_${low}`],
          high: row[`${key}_${high}`],
        })),
      })),
    }),
  };
}

/**
 * @param {string} output
 * @param {Design["id"]} design
 * @returns {FigureContent | null}
 */
function groupBars(output, design, where = "") {
  const bars = indexBars(output, indicesOf(output, design, "total", true));
  return bars && {
    ...bars,
    title: `The spread of ${output} by group${where}`,
    note:
      "Sobol' indices of groups of inputs. The first-order index includes the interactions within a group, and the total index also those with other inputs.",
  };
}

/**
 * The total indices of the inputs that matter most anywhere.
 * @param {string} output
 * @param {string} title
 * @param {Axis} x
 * @param {Map<Design["id"], number | string>} places where each `design` of sobol.csv lies on `x`
 * @returns {FigureContent | null}
 */
function indexLines(output, title, x, places) {
  /** @type {Map<string, Point[]>} */
  const byInput = new Map();
  for (const row of indexRows(output)) {
    const place = places.get(row.design);
    if (place === undefined) continue;
    const points = byInput.get(row.input) || [];
    points.push({ x: place, y: row.total });
    byInput.set(row.input, points);
  }
  const peak = (/** @type {Point[]} */ points) =>
    Math.max(...points.map((point) => Number(point.y)));
  const main = [...byInput].filter(([, points]) => peak(points) >= 0.01).sort((a, b) =>
    peak(b[1]) - peak(a[1])
  );
  if (main.length === 0 || main[0][1].length < 2) return null;
  /** @type {Series[]} */
  const series = main.slice(0, palette.length).map(([label, points], k) => ({
    label,
    mark: k < 3 ? "line" : "dashes",
    colour: palette[k],
    points: points.sort((a, b) => Number(a.x) - Number(b.x) || 0),
  }));
  return {
    title,
    note: `Total Sobol' indices of ${output}, for ${
      series.length === 1 ? series[0].label : "the inputs that matter most"
    }.${thinningNote("sobol")}`,
    chart: plot({ x, y: { label: shareOfVariance, include: [0] }, series }),
  };
}
