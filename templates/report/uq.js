// The report of the uncertainty at one design.

/**
 * A probability and its error, with enough digits to tell the ends of its interval apart.
 * @param {Row} facts
 * @param {string} key of the probability
 */
function chanceInWords(facts, key) {
  const [chance, interval, error] = [facts[key], facts[`${key}_ci`], facts[`${key}_se`]];
  if (interval) {
    const width = interval[1] - interval[0];
    const digits = width < 0.001 * chance ? 5 : width < 0.02 * chance ? 4 : 3;
    const [value, lower, upper] = [chance, ...interval].map((share) => show(100 * share, digits));
    return `${value}% (95% interval: ${lower} to ${upper}%)`;
  }
  const { lower, upper } = boundsOf(chance);
  const range = distinct([percent(lower), percent(upper)]).join(" to ");
  return error === undefined ? range : `${range} (standard error ${show(100 * error, 2)}%)`;
}

/** @param {Row} facts one of "outputs" in summary.json */
function isPoor(facts) {
  return Boolean(facts.fit) && !facts.fit.target_met;
}

/** @param {string} output @param {Row} facts */
function outputInWords(output, facts) {
  const amount = (/** @type {Value} */ value) => withUnit(show(value), unitOf(output));
  if (facts.note) return `${output} does not vary in these runs: it is ${amount(facts.mean)}.`;
  if (isPoor(facts)) {
    return `The fit of ${output} is poor, so do not rely on its figures below. The runs alone have a mean of ${
      amount(facts.fit.mean_of_runs)
    } and a standard deviation of ${amount(facts.fit.sd_of_runs)}.`;
  }
  const correlated = Boolean(study.uq && study.uq.correlated);
  const keys = [correlated ? "first" : "total", "epistemic_total", "epistemic_sd_total"];
  const [spread, width, sdWidth] = keys.map((key) =>
    mainInputs(indicesOf(output, 1, key).filter((row) => row.kind !== "noise"), key)
  );
  const groups = mainInputs(indicesOf(output, 1, "total", true));
  return [
    imprecise
      ? `${output} has a mean of ${amount(facts.mean)} and a standard deviation of ${
        amount(facts.sd)
      }.`
      : `${output} is ${
        withUnit(meanAndSd(facts.mean, facts.sd), unitOf(output))
      } (mean ± one standard deviation).`,
    `${imprecise ? "At least nine" : "Nine"} times in ten it lies from ${
      show(boundsOf(facts.q05).lower)
    } to ${amount(boundsOf(facts.q95).upper)}.`,
    ...Object.keys(facts).filter((key) => /^p_(?!.*_(se|ci)$)/.test(key)).map((key) =>
      `The ${statisticInWords(output, key)} is ${chanceInWords(facts, key)}.`
    ),
    spread && (correlated
      ? `With correlated inputs, first-order shares overlap: its variance is explained by ${spread}.`
      : `Its variance comes from ${spread}.`),
    groups && `By group, it comes from ${groups}.`,
    facts.noise_share > 0
      ? `The simulator's own noise is ${percent(facts.noise_share)} of the variance.`
      : "",
    width && `Better knowledge of ${width} would narrow the range of its mean most.`,
    sdWidth && `For the range of its sd, it is ${sdWidth}.`,
  ].join(" ");
}

/** @param {Record<string, Row>} outputs */
function statisticsTable(outputs) {
  const all = Object.entries(outputs);
  const keys = Object.keys(all[0][1]).filter((key) => /^(mean|sd|q[\d.]+)$/.test(key));
  const fitted = "fit" in all[0][1];
  const fit = (
    /** @type {Row} */ facts,
  ) => (facts.fit.within_noise
    ? "within noise"
    : facts.fit.error < 1e-9
    ? "exact"
    : show(facts.fit.error, 2) + (isPoor(facts) ? " (poor)" : ""));
  return textTable(
    [
      "output",
      ...keys.map((key) => (key.startsWith("q") ? `${Number(key.slice(1))}%` : key)),
      ...(fitted ? ["fit error"] : []),
    ],
    all.map(([output, facts]) => ({
      key: output,
      cells: [
        titled(output, unitOf(output)),
        ...keys.map((key) => show(facts[key])),
        ...(fitted ? [fit(facts)] : []),
      ],
    })),
  );
}

/** @param {string} output @param {boolean} cumulative @returns {FigureContent | null} */
function curveFigure(output, cumulative) {
  const rows = rowsOf("density", output);
  if (rows.length === 0 || (imprecise && !cumulative)) return null;
  const points = rows.map((
    row,
  ) => (imprecise
    ? between(row.value, row.cdf_lower, row.cdf_upper)
    : { x: row.value, y: cumulative ? row.cdf : row.density })
  );
  return {
    title: `${
      imprecise ? "Probability box" : cumulative ? "Distribution" : "Density"
    } of ${output}`,
    note: imprecise
      ? boxNote
      : cumulative
      ? "The chance of staying below each value."
      : "How likely each value is.",
    chart: plot({
      x: { label: titled(output, unitOf(output)) },
      y: cumulative ? { label: "probability", include: [0, 1] } : densityAxis(output),
      series: [{
        label: output,
        mark: imprecise ? "band" : cumulative ? "line" : "area",
        colour: colours.blue,
        points,
      }],
    }),
  };
}

/**
 * @param {string} title
 * @param {string} note
 * @param {[string, number][]} shares the largest first
 * @returns {FigureContent | null}
 */
function sharesFigure(title, note, shares) {
  const rows = shares.filter(([, value]) => value >= 0.005).map(([label, value]) => ({
    label,
    bars: [{ value }],
  }));
  if (rows.length === 0) return null;
  return {
    title,
    note,
    chart: barChart({
      axis: shareOfVariance,
      series: [{ label: title, colour: colours.green }],
      rows,
    }),
  };
}

/** @param {string} output @returns {FigureContent | null} */
function predictionsFigure(output) {
  const points = rowsOf("predictions", output).map((row) => ({
    x: row.simulated,
    y: row.predicted,
  }));
  if (points.length === 0) return null;
  const diagonal = d3.extent(points.map(({ x }) => x)).map((/** @type {number} */ x) => ({
    x,
    y: x,
  }));
  return {
    title: "Predicted against simulated",
    note: `Each run against its prediction by a fit that left it out.${thinningNote("predictions")}`,
    chart: plot({
      x: { label: titled(`simulated ${output}`, unitOf(output)) },
      y: { label: titled(`predicted ${output}`, unitOf(output)) },
      series: [{ label: "runs", mark: "specks", colour: colours.blue, points }, {
        label: "perfect fit",
        mark: "dashes",
        colour: colours.ink,
        points: diagonal,
      }],
    }),
  };
}

/** @param {string} output @returns {FigureContent | null} */
function progressFigure(output) {
  const rows = rowsOf("convergence", output);
  if (rows.length < 2 || !study.uq) return null;
  const x = { label: "model runs", include: [0] };
  if ("error" in rows[0]) {
    const points = rows.map((row) => ({ x: row.runs, y: visibleError(row.error) }));
    return {
      title: "Fit error as runs were added",
      note: "As a share of the variance.",
      chart: plot({
        x,
        y: { label: "fit error", log: true },
        series: [
          { label: "error", mark: "line", colour: colours.blue, points },
          { label: "error", mark: "dots", colour: colours.blue, points, unlisted: true },
          level("target", visibleError(study.uq.loo), [0, rows[rows.length - 1].runs]),
        ],
      }),
    };
  }
  const band = rows.map(({ runs, mean, sd }) =>
    between(runs, mean - 1.96 * sd / Math.sqrt(runs), mean + 1.96 * sd / Math.sqrt(runs))
  );
  return {
    title: "The mean as runs were added",
    chart: plot({
      x,
      y: { label: titled(`mean of ${output}`, unitOf(output)) },
      series: [
        {
          label: "mean",
          mark: "line",
          colour: colours.blue,
          points: rows.map((row) => ({ x: row.runs, y: row.mean })),
        },
        { label: "95% interval", mark: "band", colour: colours.sky, points: band },
      ],
    }),
  };
}

/** @param {Record<string, Row>} outputs @param {string[]} varying */
function outputSection(outputs, varying) {
  const output = new Choice("output", "Output", varying);
  return section(
    "spread",
    "The spread and its causes",
    controls(output),
    live(
      () => [
        isPoor(outputs[output.value]) &&
        paragraph(
          `The fit of ${output.value} is poor. These charts show the fit, which may be far from the model.`,
          "alert",
        ),
      ],
    ),
    group(
      "grid",
      figure("density", () => curveFigure(output.value, false)),
      figure("distribution", () => curveFigure(output.value, true)),
      figure("indices", () => indexBars(output.value, indicesOf(output.value, 1))),
      figure("groups", () => groupBars(output.value, 1)),
      imprecise && figure("epistemic", () => epistemicFigure(indicesOf(output.value, 1), "mean")),
      imprecise && figure("epistemic-sd", () => epistemicFigure(indicesOf(output.value, 1), "sd")),
      figure("interactions", () =>
        sharesFigure(
          "Inputs that act together",
          "Second-order Sobol' indices.",
          rowsOf("interactions", output.value).map((
            row,
          ) => [`${row.input_a} × ${row.input_b}`, row.second]),
        )),
      figure("predictions", () => predictionsFigure(output.value)),
      figure("progress", () => progressFigure(output.value)),
    ),
  );
}

/** @param {Record<string, Row>} outputs @returns {Report} */
function uqReport(outputs) {
  const all = Object.keys(outputs);
  const varying = all.filter((name) => !outputs[name].note);
  const [main] = [...varying, ...all];
  const design = Object.entries(summary.design || {}).map(([name, value]) =>
    `${name} = ${withUnit(show(value), meaningOf(name).unit)}`
  );
  const findings = fitFindings(
    varying.filter((name) => outputs[name].fit).map((output) => ({
      output,
      error: outputs[output].fit.error,
    })),
  );
  const { mean_ci: mean, sd_ci: sd } = outputs[main];
  if (mean && !isPoor(outputs[main])) {
    const interval = (/** @type {number[]} */ [lower, upper]) =>
      withUnit(show({ lower, upper }), unitOf(main));
    findings.push(
      finding(
        sd[1] > 1.25 * sd[0],
        "Precision",
        `With 95% confidence, the mean of ${main} is ${interval(mean)} and its standard deviation ${
          interval(sd)
        }.`,
      ),
    );
  }
  return {
    kind: imprecise
      ? "Uncertainty at one design, with probability boxes"
      : "Uncertainty at one design",
    answer: [
      paragraph(outputInWords(main, outputs[main]), "lead"),
      ...varying.slice(1, 3).map((name) => paragraph(outputInWords(name, outputs[name]))),
      statisticsTable(outputs),
      paragraph(design.length > 0 ? `The design is ${listOf(design, 20)}.` : "", "note"),
    ],
    findings,
    sections: [varying.length > 0 ? outputSection(outputs, varying) : null],
  };
}
