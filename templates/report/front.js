// The report of an optimisation.

/**
 * Every design on two columns, with rings around the picked ones.
 * @param {Picker} picker
 * @param {{x: string, y: string, shade?: string, tags?: boolean, height: number}} view
 */
function frontPlot({ front, picks, onPick }, { x, y, shade, tags, height }) {
  /** @type {(design: Design) => Point} */
  const place = ({ id, values }) => ({ id, x: values[x], y: values[y] });
  const points = front.designs.map((design) => {
    const error = design.values[`${y}_se`];
    return {
      ...place(design),
      ...(error ? { low: design.values[y] - error, high: design.values[y] + error } : {}),
      shade: shade ? design.values[shade] : undefined,
      tag: tags ? listOf(design.titles) : "",
      tip: front.designs.length > 300
        ? ""
        : `${nameOf(design)}\n${x}: ${show(design.values[x])}\n${y}: ${show(design.values[y])}`,
    };
  });
  /** @type {Series[]} */
  const series = [{ label: "front", mark: "dots", colour: colours.grey, points, unlisted: true }];
  if (front.nominal) {
    series.push({
      label: nameOf(front.nominal),
      mark: "crosses",
      colour: colours.ink,
      points: [place(front.nominal)],
      unlisted: !tags,
    });
  }
  if (tags && front.references.length > 0) {
    series.push({
      label: "reference",
      mark: "crosses",
      colour: colours.green,
      points: front.references.map((design) => ({ ...place(design), tag: nameOf(design) })),
    });
  }
  for (const { design, label, colour } of picks) {
    series.push({ label, colour, mark: "rings", points: [place(design)], unlisted: !tags });
  }
  return plot({
    x: axisOf(x),
    y: axisOf(y),
    series,
    shade: shade && labelOf(shade),
    height,
    onPick,
  });
}

/**
 * How steadily a variable changes from one end of the front to the other, from 0 to 1.
 * @param {Front} front
 * @param {string} variable
 */
function followsFront({ designs }, variable) {
  const steps = designs.slice(1).map(({ values }, k) =>
    values[variable] - designs[k].values[variable]
  );
  return Math.abs(d3.sum(steps)) / d3.sum(steps.map(Math.abs)) || 0;
}

/** @param {Picker} picker */
function frontSection(picker) {
  const { front } = picker;
  const columns = distinct([...front.objectives, ...front.variables, ...front.measures]);
  const x = new Choice("front-x", "Across", columns, labelOf);
  const y = new Choice("front-y", "Up", columns, labelOf, columns[1]);
  const shade = new Choice(
    "front-colour",
    "Colour",
    ["", ...columns],
    (column) => (column ? labelOf(column) : "none"),
    front.objectives[2] ||
      front.variables.reduce((a, b) => (followsFront(front, b) > followsFront(front, a) ? b : a)),
  );
  const chart = figure("front", () => ({
    title: `${count(front.facts.designs, "design")} that no other beats in every objective`,
    note: (front.facts.strategy === "surrogate" ? "Whiskers are one standard error." : "") +
      thinningNote("pareto"),
    chart: frontPlot(picker, {
      x: x.value,
      y: y.value,
      shade: shade.value,
      tags: true,
      height: 380,
    }),
  }));
  chart.tabIndex = 0;
  chart.addEventListener("keydown", (event) => {
    /** @type {Record<string, number>} */
    const steps = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };
    if (!(event.key in steps)) return;
    event.preventDefault();
    (event.shiftKey ? picker.second : picker.first).move(steps[event.key]);
  });
  return section(
    "trade-off",
    "The trade-off",
    controls(x, y, shade),
    chart,
    paragraph(
      "Click a design to pick it, or use the left and right arrow keys on the chart. With Shift, pick one to compare.",
      "note hint",
    ),
  );
}

/** @param {Picker} picker @param {Choice} output */
function alongSection(picker, output) {
  const { front } = picker;
  const [x] = front.objectives;
  const places = new Map(front.designs.map(({ id, values }) => [id, values[x]]));
  return section(
    "along",
    "Along the front",
    group(
      "grid",
      ...front.variables.slice(0, 8).map((y, k) =>
        figure(
          `size-${k + 1}`,
          () => ({ title: y, chart: frontPlot(picker, { x, y, height: 170 }) }),
        )
      ),
      figure(
        "indices-along",
        () => indexLines(output.value, "What drives the spread", { label: labelOf(x) }, places),
      ),
    ),
    (front.objectives.length > 2 || front.variables.length > 2) && figure("parallel", () => ({
      title: "All objectives and sizes",
      note: "Each line is one design.",
      chart: parallelChart(
        [...front.objectives, ...front.variables.slice(0, 30)],
        front.designs,
        picker.picks,
        picker.onPick,
      ),
    })),
  );
}

/** @param {Row[]} checks */
function checksTable(checks) {
  const pair = (
    /** @type {Row} */ check,
    /** @type {string} */ key,
  ) => (check[key] === null ? "failed" : `${show(check[key])} (SE ${show(check[`${key}_se`], 2)})`);
  return textTable(
    ["predicted against simulated (SE: standard error)", "design", "predicted", "simulated", "runs", "verdict"],
    checks.map((check) => ({
      key: check.statistic,
      cells: [
        labelOf(check.statistic),
        show(check.design),
        pair(check, "predicted"),
        pair(check, "measured"),
        show(check.runs),
        check.agrees ? "agrees" : "disagrees",
      ],
    })),
  );
}

/** @param {Front} front */
function searchSection({ facts, designs, objectives, outputs }) {
  const history = table("history").rows.map((row) => ({ x: row.evaluations, y: row.hypervolume }));
  if (history.length < 2 || designs.length === 0) return null;
  /** @type {Series[]} */
  const errors = outputs.map((output, k) => ({
    label: output,
    mark: "specks",
    colour: palette[k % palette.length],
    points: designs.filter(({ values }) => typeof values[`${output}_loo`] === "number").map((
      { values },
    ) => ({ x: values[objectives[0]], y: visibleError(values[`${output}_loo`]) })),
  }));
  const { uq } = study;
  return section(
    "convergence",
    "Convergence",
    group(
      "grid",
      figure("history", () => ({
        title: "Progress of the search",
        note:
          "The hypervolume is the region that the designs so far dominate. It levels off as the search converges.",
        chart: plot({
          x: { label: "model runs", include: [0] },
          y: { label: "hypervolume" },
          series: [{ label: "hypervolume", mark: "line", colour: colours.blue, points: history }],
        }),
      })),
      uq && errors[0].points.length > 1 && facts.strategy !== "surrogate"
        ? figure("fit-errors", () => ({
          title: "Fit error at each design",
          note: "The error on runs left out of the fit, as a share of the variance.",
          chart: plot({
            x: { label: labelOf(objectives[0]) },
            y: { label: "leave-one-out error", log: true },
            series: [
              ...errors,
              level(
                "target",
                visibleError(uq.loo),
                d3.extent(errors[0].points.map((point) => point.x)),
              ),
            ],
          }),
        }))
        : null,
    ),
    facts.checks && facts.checks.length > 0 && checksTable(facts.checks),
  );
}

/** @param {Row} facts @returns {Report} */
function frontReport(facts) {
  const front = new Front(facts);
  const report = {
    kind: study.uq ? "Robust design optimisation" : "Optimisation at nominal values",
    answer: frontAnswer(front),
    findings: frontFindings(front),
  };
  if (front.designs.length === 0) return { ...report, sections: [] };
  const picker = new Picker(front);
  const output = new Choice(
    "output",
    "Output",
    distinct([...front.outputs, ...table("sobol").rows.map((row) => row.output)]).slice(
      0,
      study.uq ? undefined : 1,
    ),
  );
  const many = front.designs.length > 1;
  return {
    ...report,
    sections: [
      many || front.references.length > 0 ? frontSection(picker) : null,
      designSection(picker, output),
      many ? alongSection(picker, output) : null,
      searchSection(front),
    ],
  };
}
