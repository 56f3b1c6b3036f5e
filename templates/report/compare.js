// The report of a comparison of given designs.

/**
 * @param {Row} facts "compare" of summary.json
 * @param {number} design from 1
 * @returns {string}
 */
function comparedName(facts, design) {
  return facts.names[design - 1];
}

/** @param {Row} facts @param {string[]} columns */
function comparedTable(facts, columns) {
  return textTable(
    ["design", ...columns.map(labelOf)],
    facts.designs.map((/** @type {Row} */ values, /** @type {number} */ k) => ({
      key: String(k + 1),
      cells: [comparedName(facts, k + 1), ...columns.map((column) => show(values[column]))],
    })),
  );
}

/** @param {Row} facts @param {string} output @returns {FigureContent | null} */
function comparedDistributions(facts, output) {
  const levels = table("distributions").columns.slice(2);
  /** @type {Series[]} */
  const series = rowsOf("distributions", output).map((row, k) => ({
    label: comparedName(facts, row.design),
    mark: k < palette.length ? "line" : "dashes",
    colour: palette[k % palette.length],
    points: levels.map((column, p) => ({ x: row[column], y: (p + 1) / 100 })),
    unlisted: k >= 2 * palette.length,
  }));
  if (series.length === 0) return null;
  const points = rowsOf("crossings", output).map((row) => ({
    x: row.value,
    y: row.probability,
    tip: `${comparedName(facts, row.better_below)} and ${comparedName(facts, row.better_above)}`,
  }));
  if (points.length > 0) {
    series.push({ label: "crossings", mark: "crosses", colour: colours.ink, points });
  }
  return {
    title: `Distributions of ${output}`,
    note: `The chance of staying below each value, from 1% to 99%.${middleNote}${
      thinningNote("distributions")
    }`,
    chart: plot({
      x: { label: titled(output, unitOf(output)) },
      y: { label: "probability", include: [0, 1] },
      series,
      height: 380,
    }),
  };
}

/** @param {Row} facts @param {string} output @returns {Child[]} */
function crossingsTable(facts, output) {
  const rows = rowsOf("crossings", output).sort((a, b) => a.value - b.value);
  const title = element("h3", {}, "Where the distributions cross");
  if (rows.length === 0) return [title, paragraph("No two of them clearly cross.", "note")];
  return [
    title,
    paragraph(
      `Which of two designs is likelier to meet a limit on ${output} changes at these values.${
        thinningNote("crossings")
      }`,
      "note",
    ),
    textTable(
      [titled("limit", unitOf(output)), "chance of staying below", "better below", "better above"],
      rows.map((row) => ({
        key: `${row.better_below}-${row.better_above}`,
        cells: [
          show(row.value),
          percent(row.probability),
          comparedName(facts, row.better_below),
          comparedName(facts, row.better_above),
        ],
      })),
    ),
  ];
}

/** @param {Row} facts @param {string} output @returns {Child[]} */
function beatsTable(facts, output) {
  const rows = rowsOf("beats", output);
  if (rows.length < 2) return [];
  return [
    element("h3", {}, "Which beats which"),
    paragraph(
      `The chance that the design of a row does better in ${output} than that of a column, under the same conditions. Standard errors are at most ${
        percent(rows[0].largest_se)
      }.${middleNote}${thinningNote("beats")}`,
      "note",
    ),
    textTable(
      ["", ...rows.map(({ design }) => comparedName(facts, design))],
      rows.map((row) => ({
        key: String(row.design),
        cells: [
          comparedName(facts, row.design),
          ...rows.map(({ design }) =>
            design === row.design ? "–" : percent(row[`beats_${design}`])
          ),
        ],
      })),
    ),
  ];
}

/** @param {Row} facts @param {Choice} output @param {string[]} columns */
function comparedDesignSection(facts, output, columns) {
  const pick = new Choice(
    "pick",
    "Design",
    facts.designs.map((/** @type {Row} */ _, /** @type {number} */ k) => String(k + 1)),
    (id) => comparedName(facts, Number(id)),
    String(Object.values(facts.best)[0]),
  );
  /** @type {() => Picked} */
  const picked = () => {
    const id = Number(pick.value);
    const design = { id, values: facts.designs[id - 1], titles: [] };
    return { design, label: comparedName(facts, id), colour: colours.blue };
  };
  const where = () => ` at ${picked().label}`;
  return section(
    "design",
    "One design",
    controls(pick),
    group(
      "grid",
      live(() => [designTable([picked()], columns)]),
      figure(
        "indices",
        () => indexBars(output.value, indicesOf(output.value, picked().design.id), where()),
      ),
      figure("groups", () => groupBars(output.value, picked().design.id, where())),
      figure("box", () => boxFigure([picked()], output.value)),
    ),
  );
}

/** @param {Row} facts @returns {Report} */
function compareReport(facts) {
  const objectives = Object.keys(facts.objectives);
  const outputs = distinct(objectives.map((column) => meaningOf(column).output));
  const variables = study.variables.filter(({ role }) => role === "design").map(({ name }) => name);
  const measures = Object.keys(facts.designs[0]).filter((column) =>
    meaningOf(column).output && !column.endsWith("_se")
  );
  const spreads = measures.filter((column) => column === `${outputs[0]}_sd`);
  const output = new Choice("output", "Output", outputs);
  /** @type {(id: string, content: (facts: Row, output: string) => Child[]) => HTMLElement} */
  const part = (id, content) =>
    element("div", { id, class: "part" }, live(() => content(facts, output.value)));
  return {
    kind: "Given designs under the same uncertainty",
    answer: [
      ...facts.answer.map((/** @type {string} */ text, /** @type {number} */ k) =>
        paragraph(text, k === 0 ? "lead" : "")
      ),
      comparedTable(facts, distinct([...variables.slice(0, 6), ...objectives, ...spreads])),
    ],
    findings: fitFindings(errorsIn(table("designs").rows, outputs)),
    sections: [
      section(
        "side-by-side",
        "Side by side",
        controls(output),
        figure("distributions", () => comparedDistributions(facts, output.value)),
        part("crossings", crossingsTable),
        part("beats", beatsTable),
      ),
      comparedDesignSection(facts, output, [...variables, ...measures]),
    ],
  };
}
