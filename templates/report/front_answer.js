// An optimisation's designs, and its answer in plain words.

/** What an optimisation found. */
class Front {
  /** @param {Row} facts "front" of summary.json */
  constructor(facts) {
    const { columns, rows, numbers } = table("pareto");
    this.facts = facts;
    this.objectives = Object.keys(facts.objectives);
    this.variables = study.variables.filter(({ name, role }) =>
      role === "design" && (columns.includes(name) || rows.length === 0)
    ).map(({ name }) => name);
    this.measures = columns.filter((column) =>
      meaningOf(column).output && !/(^|_)(loo|se)$/.test(meaningOf(column).statistic)
    );
    this.outputs = distinct(this.objectives.map((column) => meaningOf(column).output));

    /** @type {Design[]} */
    this.designs = rows.map((values, r) => ({ id: numbers[r], values, titles: [] }));
    /** @type {Design | undefined} */
    this.nominal = facts.nominal_best &&
      { id: "nominal", values: facts.nominal_best, titles: ["best at nominal values"] };
    /** @type {Design[]} */
    this.references = (facts.references || []).map((
      /** @type {Row} */ { name, values },
      /** @type {number} */ k,
    ) => ({ id: `reference-${k + 1}`, values, titles: [name] }));
    this.all = [...this.designs, ...(this.nominal ? [this.nominal] : []), ...this.references];
    this.byId = new Map(this.all.map((design) => [String(design.id), design]));
    /** @type {Design[]} The best for each objective. */
    this.ends = rows.length > 0
      ? this.objectives.map((column) => this.nearest(facts.ends[column]))
      : [];
    this.ends.forEach((design, k) => design.titles.push(facts.end_titles[k]));
    this.knee = this.designs.length > 2 ? this.nearest(facts.knee) : undefined;
    if (this.knee) this.knee.titles.push("knee");
  }

  /** @param {number | string} id */
  find(id) {
    return this.byId.get(String(id));
  }

  /**
   * The design that summary.json means by these values.
   * @param {Row} named
   */
  nearest(named) {
    const distance = (/** @type {Design} */ { values }) =>
      d3.sum(this.objectives.map((column) => Math.abs(values[column] - named[column])));
    return this.designs.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  }
}

/**
 * Its quantiles at 1% to 99%, or none.
 * @param {Design} design
 * @param {string} output
 * @returns {number[]}
 */
function percentilesOf(design, output) {
  const row = rowsOf("distributions", output).find((each) => each.design === design.id);
  return row ? table("distributions").columns.slice(2).map((column) => row[column]) : [];
}

/**
 * The chance that `a` does better than `b`, if it is known.
 * @param {Design} a
 * @param {Design} b
 * @param {string} output
 * @returns {number | undefined}
 */
function chanceToBeat(a, b, output) {
  const row = rowsOf("beats", output).find((each) => each.design === a.id);
  return row && row[`beats_${b.id}`];
}

/** @param {Front} front @param {Design} design */
function designCard(front, { id, values, titles }) {
  const { output, statistic, unit } = meaningOf(front.objectives[0]);
  const spread = statistic === "mean" && `${output}_sd` in values;
  const value = values[front.objectives[0]];
  const quantiles = percentilesOf({ id, values, titles }, output);
  const inHeadline = [front.objectives[0], spread ? `${output}_sd` : ""];
  const rest = [
    ...front.objectives.filter((column) => !inHeadline.includes(column)),
    ...front.variables.filter((name) => name in values).slice(0, 12),
  ];
  return card(
    capitalised(listOf(titles)),
    withUnit(
      spread ? meanAndSd(value, values[`${output}_sd`]) : show(value),
      unit,
    ),
    [
      spread ? `${output}, mean ± one standard deviation` : inWords(front.objectives[0]),
      quantiles.length > 0 && !imprecise
        ? `9 times in 10 from ${show(quantiles[4])} to ${show(quantiles[94])}`
        : "",
    ],
    rest.map((column) => [labelOf(column), show(values[column])]),
  );
}

/** @param {Design} design @param {string[]} objectives */
function objectivesInWords({ values }, objectives) {
  return listOf(distinct(objectives.map((column) => {
    const { output, statistic, unit } = meaningOf(column);
    const [mean, sd] = [values[`${output}_mean`], values[`${output}_sd`]];
    return ["mean", "sd"].includes(statistic)
      ? `${output} is ${withUnit(meanAndSd(mean, sd), unit)}`
      : `the ${inWords(column)} is ${withUnit(show(values[column]), unit)}`;
  })));
}

/** @param {Front} front */
function nominalInWords({ nominal, knee, ends, designs, outputs, objectives, variables }) {
  if (!nominal) return "";
  const same = designs.find(({ values }) =>
    variables.every((name) => values[name] === nominal.values[name])
  );
  const where = same
    ? titled(`design ${same.id}`, listOf(same.titles))
    : `another design, where ${objectivesInWords(nominal, objectives)}`;
  const design = knee || ends[0];
  const chance = design === same ? undefined : chanceToBeat(design, nominal, outputs[0]);
  const rival = knee ? "the knee" : `design ${design.id}`;
  const odds = chance === undefined
    ? ""
    : ` Under the same conditions, the chance that ${rival} beats it in ${outputs[0]} is ${
      percent(chance)
    }.${middleNote}`;
  return `Ignoring uncertainty leads to ${where}.${odds}`;
}

/** @param {Front} front @returns {Child[]} */
function frontAnswer(front) {
  const { least_infeasible: nearest } = front.facts;
  if (nearest) {
    return [
      paragraph(
        "No design that was tried meets the constraints. This one comes closest. Loosen the constraints, or widen the design space.",
        "lead",
      ),
      group(
        "cards",
        card(
          "Least infeasible",
          "",
          [],
          Object.keys(nearest).filter((key) => !key.endsWith("_se")).map((
            key,
          ) => [labelOf(key), show(nearest[key])]),
        ),
      ),
    ];
  }
  if (front.designs.length === 0) {
    return [paragraph("No design has been fully evaluated.", "lead")];
  }
  const named = distinct([
    front.ends[0],
    ...(front.knee && !front.ends.includes(front.knee) ? [front.knee] : []),
    ...front.ends,
  ]);
  return [
    paragraph(front.facts.answer[0], "lead"),
    group("cards", ...named.map((design) => designCard(front, design))),
    paragraph(front.facts.answer[1]),
    paragraph(nominalInWords(front)),
    ...front.references.map((design) =>
      paragraph(`With ${nameOf(design)}, ${objectivesInWords(design, front.objectives)}.`)
    ),
  ];
}

/** @param {Row} facts @returns {Finding[]} */
function searchFindings(facts) {
  if (facts.stopped_by === "exhausted") {
    return [finding(false, "Search", "Every possible design was tried.")];
  }
  if (facts.starts) {
    const { count: starts, reached_best: reached, chance_of_new_optimum: chance } = facts.starts;
    return [
      finding(
        reached < 2,
        "Search",
        `${reached} of ${
          count(starts, "start")
        } reached this design. The chance that one more finds a new optimum is about ${
          percent(chance)
        }.`,
      ),
    ];
  }
  const { rows } = table("history");
  if (rows.length === 0 || !facts.feasible) return [];
  if (rows.length < 5) {
    return [
      finding(
        true,
        "Search",
        `After ${
          count(facts.generations, "generation")
        } it is too early to tell whether the search has converged.`,
      ),
    ];
  }
  const [earlier, last] = [rows[Math.floor(0.8 * rows.length) - 1], rows[rows.length - 1]];
  const gain = last.hypervolume > 0 ? 1 - earlier.hypervolume / last.hypervolume : 0;
  const lately = `in the last ${last.generation - earlier.generation} of ${
    count(last.generation, "generation")
  }`;
  return [
    gain > 0.01
      ? finding(
        true,
        "Search",
        `It was still improving: the hypervolume grew by ${
          percent(gain)
        } ${lately}. A longer search reuses every run so far.`,
      )
      : finding(
        false,
        "Search",
        `It has converged: the hypervolume ${
          gain > 0 ? `grew by ${percent(gain)}` : "did not grow"
        } ${lately}.`,
      ),
  ];
}

/** @param {Front} front @returns {Finding[]} */
function frontFindings({ facts, designs, outputs }) {
  if (facts.strategy !== "surrogate") {
    return [
      ...fitFindings(errorsIn(designs.map(({ values }) => values), outputs)),
      ...searchFindings(facts),
    ];
  }
  const agreed = facts.checks.filter((/** @type {Row} */ check) => check.agrees).length;
  const checks = facts.checks.length > 0
    ? ` Fresh runs agree with ${agreed} of its ${count(facts.checks.length, "checked prediction")}.`
    : "";
  const more = facts.runs_to_settle
    ? ` About ${show(facts.runs_to_settle, 2)} more runs would settle it.`
    : "";
  const gain = facts.shortfall === undefined
    ? ""
    : ` Better designs would probably add at most ${
      percent(Math.ceil(1000 * facts.shortfall + 1e-9) / 1000)
    } to its hypervolume.`;
  const doubts = facts.trusted
    ? gain
    : ` This front is not to be trusted: ${facts.doubts.join("; ")}.${more}`;
  const source = facts.predicted === false ? "those of the best of" : "predictions from";
  return [
    finding(
      !facts.trusted,
      "Surrogate",
      `The numbers are ${source} ${
        count(facts.training_runs, "run")
      }.${checks}${doubts}`,
    ),
  ];
}
