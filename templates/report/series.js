// The bands of series, and their Sobol' indices along time.

/** @param {number} design its row of pareto.csv or designs.csv */
function seriesDesignName(design) {
  const { front, compare } = summary;
  if (compare) return comparedName(compare, design);
  if (!front) return "";
  const titles = Object.entries(front.ends || {}).filter(([, end]) => end.design === design).map((
    [column],
  ) => `best ${inWords(column)}`);
  if (front.knee && front.knee.design === design) titles.unshift("the knee");
  return `design ${design}: ${listOf(titles)}`;
}

/**
 * It spans all the rows, so that a band and its indices line up where some times have no spread.
 * @param {Curve} curve
 * @param {number[][]} rows
 * @returns {Axis}
 */
function timeAxis(curve, rows) {
  const { over } = seriesFacts(curve);
  const times = rows.map(([at]) => at);
  return {
    label: over && !over.startsWith("#") ? over : "step",
    include: [times[0], times[times.length - 1]],
    dates: curve.dated,
    whole: times.every(Number.isInteger),
    ungrouped: true,
  };
}

/** @param {Curve} curve */
function seriesFacts(curve) {
  return (study.series || []).find(({ name }) => name === curve.name) || { unit: "", over: "" };
}

/**
 * @param {Curve} curve
 * @param {boolean} inDetail
 * @returns {FigureContent | null}
 */
function bandFigure(curve, inDetail) {
  const rows = inDetail ? curve.detail : curve.rows;
  if (rows.length === 0) return null;
  const spreads = rows.some(([, , low, high]) => low < high) && Boolean(study.uq);
  const merged = !inDetail && curve.step > 1;
  /** @type {Series[]} */
  const series = [{
    label: study.uq || merged ? "mean" : curve.name,
    mark: rows.length > 1 ? "line" : "dots",
    colour: colours.blue,
    points: rows.map(([x, y]) => ({ x, y })),
  }];
  if (spreads || merged) {
    series.unshift({
      label: spreads ? "5% to 95% quantile" : "lowest to highest",
      mark: "band",
      colour: colours.sky,
      points: rows.map(([x, , low, high]) => between(x, low, high)),
    });
  }
  return {
    title: inDetail
      ? `${curve.name} ${spreads ? "where it varies most" : "at the start"}`
      : `${curve.name} along time`,
    note: merged
      ? `Each step stands for ${curve.step} points of series.csv: the line is their mean, and the band holds all of theirs.`
      : "",
    chart: plot({
      x: timeAxis(curve, rows),
      y: { label: titled(curve.name, seriesFacts(curve).unit) },
      series,
    }),
  };
}

/**
 * @param {Curve} curve
 * @param {boolean} inDetail
 * @returns {FigureContent | null}
 */
function seriesIndexFigure(curve, inDetail) {
  const rows = inDetail ? curve.detail : curve.rows;
  if (rows.length === 0 || curve.inputs.length === 0) return null;
  const overall = listOf(curve.inputs.map(({ name, total }) => `${name} ${percent(total)}`));
  return {
    title: `What drives the spread of ${curve.name}${inDetail ? " there" : ""}`,
    note: inDetail ? "" : `Total Sobol' indices. Over the whole series: ${overall}.`,
    chart: plot({
      x: timeAxis(curve, rows),
      y: { label: shareOfVariance, include: [0, 1] },
      series: curve.inputs.map(({ name }, k) => ({
        label: name,
        mark: rows.length === 1 ? "dots" : k < 3 ? "line" : "dashes",
        colour: palette[k],
        points: rows.map((row) => ({ x: row[0], y: row[4 + k] })),
      })),
    }),
  };
}

function seriesSection() {
  /** @type {Curve[]} */
  const curves = embedded.series || [];
  if (curves.length === 0) return null;
  const name = new Choice("series-name", "Series", distinct(curves.map((each) => each.name)));
  const designs = distinct(curves.map((each) => String(each.design)));
  const knee = summary.front && summary.front.knee ? String(summary.front.knee.design) : "";
  const design = new Choice(
    "series-design",
    "Design",
    designs,
    (value) => seriesDesignName(Number(value)),
    designs.includes(knee) ? knee : designs[0],
  );
  /** @type {(draw: typeof bandFigure, inDetail: boolean) => () => FigureContent | null} */
  const chosen = (draw, inDetail) => () => {
    const curve = curves.find((each) =>
      each.name === name.value && String(each.design) === design.value
    );
    return curve ? draw(curve, inDetail) : null;
  };
  return section(
    "series",
    "Along time",
    controls(name, design),
    group(
      "grid",
      figure("series-band", chosen(bandFigure, false)),
      figure("series-indices", chosen(seriesIndexFigure, false)),
      figure("series-band-detail", chosen(bandFigure, true)),
      figure("series-indices-detail", chosen(seriesIndexFigure, true)),
    ),
  );
}
