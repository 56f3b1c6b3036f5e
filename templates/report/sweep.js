// The report of a sweep.

/** @param {Row[]} rows @param {string} variable @param {string} column */
function trendInWords(rows, variable, column) {
  const known = rows.filter((row) => typeof row[column] === "number");
  if (known.length === 0) return "";
  /** @type {(row: Row) => string} */
  const at = (row) =>
    `${withUnit(show(row[column]), meaningOf(column).unit)} at ${variable} = ${
      withUnit(show(row[variable]), meaningOf(variable).unit)
    }`;
  const lowest = known.reduce((a, b) => (b[column] < a[column] ? b : a));
  const highest = known.reduce((a, b) => (b[column] > a[column] ? b : a));
  const subject = meaningOf(column).statistic ? `The ${inWords(column)}` : inWords(column);
  return lowest === highest
    ? `${subject} stays at ${withUnit(show(lowest[column]), meaningOf(column).unit)}.`
    : `${subject} ranges from ${at(lowest)} to ${at(highest)}.`;
}

/**
 * One column against the swept variable.
 * @param {Row[]} rows
 * @param {string} variable
 * @param {string} column
 * @returns {Series[]}
 */
function sweepLine(rows, variable, column) {
  const points = rows.map((row) => ({ x: row[variable], y: row[column] }));
  /** @type {Series} */
  const dots = { label: inWords(column), mark: "dots", colour: colours.blue, points };
  if (points.some(({ x, y }) => typeof x === "string" || typeof y === "string")) return [dots];
  return [
    { ...dots, mark: "line", unlisted: points.length <= 40 },
    ...(points.length > 40 ? [] : [dots]),
  ];
}

/** @param {Row[]} rows @param {string} variable @param {string} output @returns {FigureContent} */
function spreadAlong(rows, variable, output) {
  /** @type {(label: string, colour: string, low: string, high: string) => Series} */
  const band = (label, colour, low, high) => ({
    label,
    colour,
    mark: typeof rows[0][variable] === "string" ? "specks" : "band",
    points: rows.map((row) =>
      between(row[variable], row[`${output}_${low}`], row[`${output}_${high}`])
    ),
  });
  const series = imprecise
    ? [
      band("outer bounds of the 5% and 95% quantiles", colours.sky, "q05-lower", "q95-upper"),
      band("bounds of the mean", colours.blue, "mean-lower", "mean-upper"),
    ]
    : [
      band("5% to 95% quantile", colours.sky, "q05", "q95"),
      ...sweepLine(rows, variable, `${output}_mean`),
    ];
  return {
    title: `${output} along ${variable}`,
    note: thinningNote("sweep"),
    chart: plot({
      x: { label: labelOf(variable) },
      y: { label: titled(output, unitOf(output)) },
      series,
    }),
  };
}

/**
 * @param {Row[]} rows
 * @param {string} variable
 * @param {string[]} objectives
 * @returns {FigureContent | null}
 */
function frontsAlong(rows, variable, [x, y]) {
  if (!y) return null;
  const points = rows.map((row) => ({ x: row[x], y: row[y], shade: row[variable] }));
  return {
    title: `The front at each ${variable}`,
    note: thinningNote("sweep"),
    chart: plot({
      x: { label: labelOf(x) },
      y: { label: labelOf(y) },
      shade: labelOf(variable),
      series: [{ label: "fronts", mark: "dots", colour: colours.blue, points }],
    }),
  };
}

/** @param {Row} facts @returns {Report} */
function sweepReport({ variable, steps, objectives: goals }) {
  const { columns, rows, numbers } = table("sweep");
  const objectives = Object.keys(goals || {});
  const shown = goals ? rows.filter((row) => row.knee !== 0) : rows;
  const spread = Boolean(study.uq) && !goals;
  const plain = columns.slice(1).filter((column) => !(goals && column === "knee"));
  const outputs = distinct(plain.map((column) => meaningOf(column).output)).filter(Boolean);
  const headline = goals
    ? objectives
    : spread
    ? [imprecise ? "mean-upper" : "mean", imprecise ? "sd-upper" : "sd"].map((key) =>
      `${outputs[0]}_${key}`
    )
    : plain.slice(0, 2);
  const opening = goals
    ? `The study was optimised at each of ${count(steps, "value")} of ${variable}${
      objectives.length > 1 ? "; these figures are of each front's knee" : ""
    }.`
    : "";

  const choice = spread
    ? new Choice("output", "Output", outputs)
    : new Choice("output", "Show", plain, labelOf, headline[0]);
  /** @type {(column: string) => FigureContent} */
  const single = (column) => ({
    title: `${inWords(column)} along ${variable}`,
    chart: plot({
      x: { label: labelOf(variable) },
      y: { label: labelOf(column) },
      series: sweepLine(shown, variable, column),
    }),
  });
  const places = new Map(rows.map((row, r) => [numbers[r], row[variable]]));
  const listed =
    () => (spread
      ? plain.filter((column) => meaningOf(column).output === choice.value)
      : distinct([choice.value, ...plain]).slice(0, 7));
  return {
    kind: `A sweep of ${variable}`,
    answer: [
      paragraph(
        [
          opening,
          ...headline.map((column) => trendInWords(shown, variable, column)),
        ].join(" "),
        "lead",
      ),
    ],
    findings: fitFindings(errorsIn(rows, outputs)),
    sections: [section(
      "steps",
      "Along the sweep",
      controls(choice),
      group(
        "grid",
        figure(
          "sweep",
          () => (spread ? spreadAlong(rows, variable, choice.value) : single(choice.value)),
        ),
        figure("fronts", () => frontsAlong(rows, variable, objectives)),
        figure(
          "indices-along",
          () => (spread
            ? indexLines(
              choice.value,
              "What drives the spread",
              { label: labelOf(variable) },
              places,
            )
            : null),
        ),
      ),
      shown.length <= 40 && live(() => [textTable(
        [variable, ...listed()].map((
          column,
        ) => (spread && column !== variable
          ? titled(meaningOf(column).statistic, meaningOf(column).unit)
          : labelOf(column))
        ),
        shown.map((row) => ({
          key: String(row[variable]),
          cells: [variable, ...listed()].map((column) => show(row[column])),
        })),
      )]),
    )],
  };
}
