// Points, lines and bands on two axes.

/**
 * A scale for numbers or, if any value is a name, for names. Its range is still to be set.
 * @param {Axis} axis
 * @param {(number | string)[]} values
 */
function scaleFor(axis, values) {
  if (values.some((value) => typeof value === "string")) {
    return d3.scalePoint().domain(distinct(values).sort((a, b) => Number(a) - Number(b) || 0))
      .padding(0.5);
  }
  const include = axis.include || [];
  const [low = 0, high = 1] = d3.extent([...values, ...include]);
  if (axis.log) {
    return d3.scaleLog().domain([
      10 ** Math.floor(Math.log10(low) - 0.05),
      10 ** Math.ceil(Math.log10(high) + 0.05),
    ]);
  }
  const flat = high - low <= 1e-9 * Math.abs(high);
  const margin = flat ? 0.05 * Math.abs(high) || 1 : 0.04 * (high - low);
  return d3.scaleLinear().domain([
    include.includes(low) ? low : low - margin,
    include.includes(high) && !flat ? high : high + margin,
  ]);
}

/**
 * @param {any} scale
 * @param {Axis} axis
 * @param {number} wanted about how many
 * @returns {{value: number | string, text: string}[]}
 */
function ticksOf(scale, axis, wanted) {
  /** @type {(values: any[], most: number) => any[]} */
  const atMost = (values, most) =>
    values.filter((_, k) => k % Math.ceil(values.length / most) === 0);
  if (!scale.ticks) {
    return atMost(scale.domain(), 2 * wanted).map((value) => ({ value, text: show(value) }));
  }
  const [low, high] = scale.domain();
  if (axis.dates) {
    const clock = d3.scaleUtc().domain([1000 * low, 1000 * high]);
    const days = (high - low) / 86400;
    const format = d3.utcFormat(days > 150 ? "%b %Y" : days > 4 ? "%-d %b" : "%-d %b %H:%M");
    return atMost(clock.ticks(wanted), wanted).map((date) => ({
      value: date / 1000,
      text: format(date),
    }));
  }
  /** @type {number[]} */
  const values = axis.log
    ? atMost(d3.range(Math.round(Math.log10(low)), Math.round(Math.log10(high)) + 1), wanted + 2)
      .map((power) => 10 ** power)
    : scale.ticks(wanted).filter((/** @type {number} */ value) =>
      !axis.whole || Number.isInteger(value)
    );
  return values.map((value) => ({
    value,
    text: axis.ungrouped ? show(value, 12).replace(/,/g, "") : show(value, 12),
  }));
}

/**
 * Draws one series. The places of its points are given by the scales `x` and `y`.
 * @param {Svg} parent
 * @param {Series} series
 * @param {(value: any) => number} x
 * @param {(value: any) => number} y
 * @param {(value: any) => string} shade
 */
function drawSeries(parent, { mark, colour, points }, x, y, shade) {
  /** @type {(scale: (value: any) => number, key: keyof Point) => (point: Point) => number} */
  const along = (scale, key) => (point) => Math.round(100 * scale(point[key])) / 100;
  const known = (/** @type {Point} */ point) => point.x !== null && point.y !== null;
  const line = (/** @type {keyof Point} */ key) =>
    d3.line().defined(known).x(along(x, "x")).y(along(y, key))(points);
  if (mark === "area" || mark === "band") {
    const area = d3.area().defined(known).x(along(x, "x"));
    const d = mark === "area"
      ? area.y0(y(0)).y1(along(y, "y"))
      : area.y0(along(y, "low")).y1(along(y, "high"));
    shape(parent, "path", { d: d(points), fill: colour, "fill-opacity": 0.16 });
    if (mark === "band") {
      shape(parent, "path", {
        d: `${line("low")}${line("high")}`,
        fill: "none",
        stroke: colour,
        "stroke-width": 1,
      });
    }
  }
  if (mark === "line" || mark === "area" || mark === "dashes") {
    const dashes = mark === "dashes" ? "5 4" : null;
    shape(parent, "path", {
      d: line("y"),
      fill: "none",
      stroke: colour,
      "stroke-width": dashes ? 1.4 : 2,
      "stroke-dasharray": dashes,
      "stroke-linejoin": "round",
      "stroke-linecap": dashes ? null : "round",
    });
  }
  if (!["dots", "specks", "crosses", "rings"].includes(mark)) return;

  const marks = shape(
    parent,
    "g",
    {
      dots: { fill: colour, stroke: "#fff", "stroke-width": points.length > 150 ? 0 : 0.8 },
      specks: { fill: colour, "fill-opacity": 0.55 },
      crosses: { fill: "none", stroke: colour, "stroke-width": 1.8 },
      rings: { fill: "none", stroke: colour, "stroke-width": 2.2, "pointer-events": "none" },
    }[/** @type {"dots"} */ (mark)],
  );
  const r = mark === "rings" ? 8.5 : mark === "specks" ? 2.5 : points.length > 150 ? 3 : 4.5;
  for (const point of points.filter(known)) {
    const [cx, cy] = [along(x, "x")(point) + (point.nudge || 0), along(y, "y")(point)];
    if (point.low !== undefined) {
      shape(marks, "line", {
        x1: cx,
        x2: cx,
        y1: y(point.low),
        y2: y(point.high),
        stroke: colours.grey,
        "stroke-width": 1,
      });
    }
    const node = mark === "crosses"
      ? shape(marks, "path", { d: `M${cx - 3.5},${cy - 3.5}l7,7m0,-7l-7,7` })
      : shape(marks, "circle", {
        cx,
        cy,
        r,
        fill: point.shade === undefined ? null : shade(point.shade),
        "data-id": point.id,
      });
    if (point.tip) node.append("title").text(point.tip);
  }
}

/**
 * The legend's entry for a series: the series itself, in small.
 * @param {Series} series
 */
function legendEntry(series) {
  const ends = [-9, 9].map((x) => ({ x, y: series.mark === "area" ? -4 : 0, low: 5, high: -5 }));
  const points = /line|dashes|area|band/.test(series.mark) ? ends : [{ x: 0, y: 0 }];
  const y = (/** @type {number} */ value) => (series.mark === "area" && value === 0 ? 5 : value);
  return {
    label: series.label,
    swatch: (/** @type {Svg} */ at) => drawSeries(at, { ...series, points }, Number, y, String),
  };
}

/**
 * Draws the key to the points' shades under `top`, and returns their scale.
 * @param {Svg} svg
 * @param {PlotSpec} spec
 * @param {number} width
 * @param {number} top
 * @returns {{shade: (value: any) => string, bottom: number}}
 */
function drawShades(svg, spec, width, top) {
  const values = spec.series.flatMap(({ points }) => points.map((point) => point.shade)).filter((
    value,
  ) => value !== undefined);
  if (!spec.shade || values.length === 0) return { shade: () => colours.blue, bottom: top };
  const viridis = (/** @type {number} */ share) => d3.interpolateViridis(0.9 * share);
  if (values.some((value) => typeof value === "string")) {
    const names = distinct(values);
    const shade = d3.scaleOrdinal(
      names.length > palette.length ? d3.quantize(viridis, names.length) : palette,
    ).domain(names);
    const entries = names.slice(0, 16).map((name) =>
      legendEntry({
        label: `${spec.shade}: ${name}`,
        mark: "dots",
        colour: shade(name),
        points: [],
      })
    );
    return {
      shade,
      bottom: top +
        drawLegend(shape(svg, "g", { transform: `translate(0,${top})` }), width, entries),
    };
  }
  const [low, high] = d3.extent(values);
  const label = fitted(spec.shade, width - 130 - textWidth(show(low, 3) + show(high, 3)));
  const left = textWidth(label) + textWidth(show(low, 3)) + 18;
  write(svg, label, 0, top + 10);
  write(svg, show(low, 3), left - 5, top + 10, "end");
  write(svg, show(high, 3), left + 105, top + 10);
  for (let k = 0; k < 25; ++k) {
    shape(svg, "rect", {
      x: left + 4 * k,
      y: top + 5,
      width: 4.5,
      height: 10,
      fill: viridis(k / 24),
    });
  }
  return { shade: d3.scaleSequential(viridis).domain([low, high]), bottom: top + 20 };
}

/**
 * Writes each point's tag beside it, at the corner where it covers least.
 * @param {Svg} svg
 * @param {{point: Point, x: number, y: number}[]} placed every point of the plot
 * @param {{left: number, right: number, top: number, bottom: number}} frame
 */
function drawTags(svg, placed, frame) {
  const obstacles = placed.map(({ x, y }) => ({ x, y, weight: 1 }));
  for (const { point, x, y } of placed) {
    if (!point.tag) continue;
    const text = fitted(point.tag, (frame.right - frame.left) / 2);
    const width = textWidth(text);
    const corners = [-13, 13, -27, 27].flatMap((dy) =>
      [x + 11, x - 11 - width].map((left) => {
        const outside = left < frame.left || left + width > frame.right || y + dy < frame.top - 4 ||
          y + dy > frame.bottom - 6;
        const covered = obstacles.filter((each) =>
          each.x > left - 5 && each.x < left + width + 5 && Math.abs(each.y - y - dy) < 12
        );
        return {
          left,
          y: y + dy,
          cost: 1e6 * Number(outside) + d3.sum(covered.map((each) => each.weight)),
        };
      })
    );
    const best = corners.reduce((a, b) => (b.cost < a.cost ? b : a));
    withHalo(write(svg, text, best.left, best.y)).attr("pointer-events", "none");
    for (let at = 0; at < width; at += 8) {
      obstacles.push({ x: best.left + at, y: best.y, weight: 1000 });
    }
  }
}

/** @param {Svg} svg @param {number} width @param {PlotSpec} spec */
function drawPlot(svg, width, spec) {
  const listed = spec.series.filter((series) => !series.unlisted && series.points.length > 0);
  const legend = drawLegend(svg, width, spec.series.length > 1 ? listed.map(legendEntry) : []);
  const { shade, bottom: above } = drawShades(svg, spec, width, legend);
  const points = spec.series.flatMap((series) => series.points).filter((point) =>
    point.x !== null && point.y !== null
  );
  const x = scaleFor(spec.x, points.map((point) => point.x));
  const y = scaleFor(
    spec.y,
    points.flatMap((
      point,
    ) => (point.low === undefined ? [point.y] : [point.low, Number(point.high)])),
  );

  const top = above + 12;
  const bottom = top + Math.min(spec.height || 230, 0.8 * width);
  const yTicks = ticksOf(y, spec.y, 5).map((tick) => ({ ...tick, text: fitted(tick.text, 100) }));
  const left = 30 + Math.max(16, ...yTicks.map((tick) => textWidth(tick.text)));
  const right = width - 14;
  x.range([left, right]);
  y.range([bottom, top]);
  const xTicks = ticksOf(x, spec.x, Math.max(3, Math.min(8, Math.floor((right - left) / 85))));

  for (const { value, text } of yTicks) {
    shape(svg, "line", { x1: left, x2: right, y1: y(value), y2: y(value), stroke: colours.rule });
    write(svg, text, left - 7, y(value), "end");
  }
  for (const { value, text } of xTicks) {
    const short = x.ticks ? text : fitted(text, x.step() - 4);
    shape(svg, "line", {
      x1: x(value),
      x2: x(value),
      y1: bottom,
      y2: bottom + 5,
      stroke: colours.grey,
    });
    write(svg, short, Math.min(x(value), width - textWidth(short) / 2), bottom + 15, "middle");
  }
  shape(svg, "path", {
    d: `M${left},${top}V${bottom}H${right}`,
    fill: "none",
    stroke: colours.grey,
  });
  write(svg, fitted(spec.x.label, right - left), (left + right) / 2, bottom + 35, "middle").attr(
    "class",
    "axis-label",
  );
  write(svg, fitted(spec.y.label, bottom - top + 24), -(top + bottom) / 2, 8, "middle").attr(
    "transform",
    "rotate(-90)",
  ).attr("class", "axis-label");

  for (const series of spec.series) drawSeries(svg, series, x, y, shade);
  const placed = points.map((point) => ({ point, x: x(point.x), y: y(point.y) }));
  drawTags(svg, placed, { left, right, top, bottom });
  const { onPick } = spec;
  if (onPick) {
    svg.style("cursor", "pointer").on("click", () => {
      const [mouseX, mouseY] = d3.mouse(svg.node());
      const distance = (/** @type {{x: number, y: number}} */ at) =>
        Math.hypot(at.x - mouseX, at.y - mouseY);
      const nearest = placed.reduce((a, b) => (distance(b) < distance(a) ? b : a));
      if (nearest.point.id !== undefined && distance(nearest) < 40) {
        onPick(nearest.point.id, d3.event.shiftKey);
      }
    });
  }
  return bottom + 46;
}

/** @param {PlotSpec} spec @returns {Chart} */
function plot(spec) {
  const ranged = spec.series.some(({ points }) => points.some((point) => point.low !== undefined));
  /** @type {(always: Cell[], range: Cell[], shade: Cell) => Cell[]} */
  const row = (
    always,
    range,
    shade,
  ) => [...always, ...(ranged ? range : []), ...(spec.shade ? [shade] : [])];
  const across = (/** @type {number | string} */ x) =>
    spec.x.dates ? new Date(1000 * Number(x)).toISOString() : x;
  return {
    draw: (svg, width) => drawPlot(svg, width, spec),
    data: () => [
      row(["series", spec.x.label, spec.y.label], ["lower", "upper"], spec.shade),
      ...spec.series.flatMap(({ label, points }) =>
        points.map((p) => row([label, across(p.x), p.y], [p.low, p.high], p.shade))
      ),
    ],
  };
}

/**
 * A point of a band.
 * @param {number | string} x
 * @param {number} low
 * @param {number} high
 * @returns {Point}
 */
function between(x, low, high) {
  return { x, y: low === null ? low : (low + high) / 2, low, high };
}

/**
 * A dashed line at one height.
 * @param {string} label
 * @param {number} y
 * @param {(number | string)[]} across
 * @returns {Series}
 */
function level(label, y, across) {
  return { label, mark: "dashes", colour: colours.ink, points: across.map((x) => ({ x, y })) };
}

/**
 * An error that fits a logarithmic axis: an exact fit has none.
 * @param {number} error
 */
function visibleError(error) {
  return Math.max(error, 1e-12);
}
