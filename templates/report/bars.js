// Horizontal bars of shares.

/** @param {Svg} svg @param {number} width @param {BarSpec} spec */
function drawBars(svg, width, { axis, series, rows, threshold }) {
  const entries = series.map(({ label, colour }) => ({
    label,
    swatch: (/** @type {Svg} */ at) =>
      shape(at, "rect", { x: -7, y: -5, width: 14, height: 10, fill: colour }),
  }));
  const top = drawLegend(svg, width, series.length > 1 ? entries : []) + 6;
  const thickness = series.length > 1 ? 12 : 16;
  const pitch = series.length * thickness + 9;
  const bottom = top + rows.length * pitch;
  const left = 10 + Math.min(0.42 * width, Math.max(...rows.map(({ label }) => textWidth(label))));
  const reach = (/** @type {Bar} */ bar) => Math.max(bar.value, bar.high || 0);
  const longest = Math.max(...rows.flatMap(({ bars }) => bars.map(reach)));
  const x = d3.scaleLinear().domain([0, longest || 1]).nice(4).range([left, width - 44]);

  for (const { value, text } of ticksOf(x, { label: axis }, width < 420 ? 3 : 5)) {
    shape(svg, "line", {
      x1: x(value),
      x2: x(value),
      y1: top,
      y2: bottom,
      stroke: value ? colours.rule : colours.grey,
    });
    write(svg, text, x(value), bottom + 12, "middle");
  }
  write(svg, fitted(axis, width - left), (left + width - 44) / 2, bottom + 32, "middle").attr(
    "class",
    "axis-label",
  );
  if (threshold) {
    shape(svg, "line", {
      x1: x(threshold),
      x2: x(threshold),
      y1: top,
      y2: bottom,
      stroke: colours.ink,
      "stroke-dasharray": "4 3",
    });
  }
  rows.forEach(({ label, bars }, r) => {
    const row = shape(svg, "g", {
      "data-key": label,
      transform: `translate(0,${top + r * pitch})`,
    });
    write(row, fitted(label, left - 9), left - 8, pitch / 2, "end").append("title").text(label);
    bars.forEach((bar, s) => {
      const y = 4.5 + (s + 0.5) * thickness;
      shape(row, "rect", {
        x: left,
        y: y - thickness / 2,
        width: x(bar.value) - left,
        height: thickness - 1,
        fill: series[s].colour,
      });
      if (bar.low !== undefined && x(bar.high) - x(bar.low) > 1) {
        shape(row, "path", {
          d: `M${x(bar.low)},${y - 3.5}v6m0,-3H${x(bar.high)}m0,-3v6`,
          fill: "none",
          stroke: colours.ink,
        });
      }
      const end = x(Math.max(reach(bar), threshold || 0));
      withHalo(write(row, bar.value.toFixed(3), end + 5, y - 0.5)).attr("font-size", 11).attr(
        "class",
        "value",
      );
    });
  });
  return bottom + 44;
}

/**
 * The rows that are worth drawing: the first five, and up to a dozen if their bars can be seen.
 * @param {BarSpec["rows"]} rows the largest first
 */
function drawnRows(rows) {
  return rows.slice(0, 12).filter(({ bars }, r) =>
    r < 5 || bars.some((bar) => (bar.high || bar.value) >= 0.0005)
  );
}

/**
 * Its data has every row, drawn or not.
 * @param {BarSpec} spec
 * @returns {Chart}
 */
function barChart(spec) {
  const rows = drawnRows(spec.rows);
  return {
    note: rows.length < spec.rows.length
      ? ` The ${rows.length} largest of ${spec.rows.length} are drawn.`
      : "",
    draw: (svg, width) => drawBars(svg, width, { ...spec, rows }),
    data: () => [
      ["input", "series", spec.axis, "lower", "upper"],
      ...spec.rows.flatMap(({ label, bars }) =>
        bars.map((bar, s) => [label, spec.series[s].label, bar.value, bar.low, bar.high])
      ),
    ],
  };
}
