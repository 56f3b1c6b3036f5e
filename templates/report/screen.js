// The report of a screening.

/** @param {Row} facts @returns {Child[]} */
function screenAnswer(facts) {
  const inputs = Object.entries(facts.largest_total).map(([input, total]) => ({ input, total }))
    .sort((a, b) => b.total - a.total);
  const order = `Over ${count(facts.designs, "design")}, order ${facts.order}`;
  const cost = `${count(facts.samples, "run")} per design`;
  if (!facts.target_met) {
    return [
      paragraph(
        `${order} is best, with ${cost}, but misses the target. The fit is too poor to show that any input is negligible.`,
        "lead",
      ),
    ];
  }
  const verdict = facts.negligible.length > 0
    ? `${facts.negligible.length} of ${count(inputs.length, "input")} can be fixed: ${
      listOf(facts.negligible)
    }. That leaves out ${facts.neglected_share < 0.0001 ? "" : "at most "}${
      percent(facts.neglected_share)
    } of any output's variance.`
    : "No input is negligible.";
  const main = mainInputs(inputs);
  return [
    paragraph(`${order} is enough, with ${cost}. ${verdict}`, "lead"),
    paragraph(
      `${
        main && `The largest shares of variance, at any design, come from ${main}. `
      }screened.xml, beside this report, is the study to run next.`,
    ),
  ];
}

/** @param {Row} facts @param {string} output @returns {FigureContent | null} */
function screenInputs(facts, output) {
  const rows = rowsOf("screen_inputs", output).sort((a, b) => b.largest_total - a.largest_total);
  if (rows.length === 0) return null;
  return {
    title: `What can drive the spread of ${output}`,
    note:
      `Each input's largest total Sobol' index at any design. The dashed line is the threshold.`,
    chart: barChart({
      axis: shareOfVariance,
      series: [{ label: "largest total index", colour: colours.blue }],
      rows: rows.map((row) => ({ label: row.input, bars: [{ value: row.largest_total }] })),
      threshold: facts.threshold,
    }),
  };
}

/** @param {Row} facts @param {string} output @returns {FigureContent} */
function screenErrors(facts, output) {
  // The designs of one order fan out a little, so that each can be seen.
  const points = rowsOf("screen_errors", output).map((row, r) => ({
    x: row.order,
    nudge: 50 * ((r * 0.618) % 1 - 0.5),
    y: visibleError(row.error),
  }));
  const across = [0.5, Math.max(...points.map(({ x }) => x)) + 0.5];
  return {
    title: `Fit error of ${output} by order`,
    note: "Each point is one design.",
    chart: plot({
      x: { label: "order", whole: true, include: across },
      y: { label: "fit error", log: true },
      series: [
        { label: "designs", mark: "specks", colour: colours.blue, points },
        level("target", visibleError(facts.target), across),
      ],
    }),
  };
}

/** @param {Row} facts @returns {Report} */
function screenReport(facts) {
  const output = new Choice(
    "output",
    "Output",
    distinct(table("screen_inputs").rows.map((row) => row.output)),
  );
  return {
    kind: "Screening of the design space",
    answer: screenAnswer(facts),
    findings: [
      finding(
        !facts.target_met,
        "Fit",
        `The worst error at any design is ${
          percent(facts.worst_loo)
        } of the variance. The target is ${show(100 * facts.target)}%.`,
      ),
    ],
    sections: [section(
      "screening",
      "Inputs and orders",
      controls(output),
      group(
        "grid",
        figure("indices", () => screenInputs(facts, output.value)),
        figure("orders", () => screenErrors(facts, output.value)),
      ),
    )],
  };
}
