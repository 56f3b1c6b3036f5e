// How far the answer can be trusted.

/** @param {boolean} doubt @param {string} topic @param {string} text @returns {Finding} */
function finding(doubt, topic, text) {
  return { doubt, topic, text };
}

/**
 * @param {{output: string, error: number}[]} errors of every fit that the answer rests on
 * @returns {Finding[]}
 */
function fitFindings(errors) {
  if (!study.uq || errors.length === 0) return [];
  const target = study.uq.loo;
  const worst = errors.reduce((a, b) => (b.error > a.error ? b : a));
  const poor = distinct(errors.filter(({ error }) => error > target).map(({ output }) => output));
  const own = errors.filter(({ output }) => output === worst.output);
  const missed = own.filter(({ error }) => error > target).length;
  const where = poor.length === 1 && own.length > 1
    ? ` at ${missed} of ${count(own.length, "design")}`
    : "";
  const size = `${percent(worst.error)} of the variance`;
  if (poor.length === 0 && study.variables.some(({ role }) => role === "seed")) {
    return [
      finding(
        false,
        "Fit",
        worst.error === 0
          ? "The simulator is random, and its own noise explains all that the fit misses."
          : `The simulator is random. Beyond its own noise, the fit misses ${size}.`,
      ),
    ];
  }
  return [
    poor.length > 0
      ? finding(
        true,
        "Fit",
        `The fit of ${listOf(poor)} is poor${where}. Its error reaches ${size}, and the target is ${
          show(100 * target)
        }%. Spreads, tails and indices may be off.`,
      )
      : finding(
        false,
        "Fit",
        `On runs left out of the fit, the polynomials miss ${
          worst.error < 0.0001 ? "" : "at most "
        }${size}. The target is ${show(100 * target)}%.`,
      ),
  ];
}

/**
 * The fit errors in the `_loo` columns of some rows.
 * @param {Row[]} rows
 * @param {string[]} outputs
 */
function errorsIn(rows, outputs) {
  return outputs.flatMap((output) => rows.map((row) => ({ output, error: row[`${output}_loo`] })))
    .filter(({ error }) => typeof error === "number");
}

/** @param {Finding[]} own those of the kind of study */
function trustSection(own) {
  const { total, failed } = summary.evaluations;
  const runs = failed > 0
    ? finding(
      true,
      "Runs",
      `${show(failed)} of ${
        count(total, "run")
      } failed. The answer does not cover the region where they failed.`,
    )
    : finding(
      total === 0,
      "Runs",
      total === 0 ? "No run has finished." : `${count(total, "run")}, and none failed.`,
    );
  const warnings = summary.warnings.slice(0, 30).map((text) =>
    finding(true, "Warning", text.replace(/^the /, "The "))
  );
  if (summary.warnings.length > 30) {
    warnings.push(finding(true, "Warning", "summary.json has further warnings."));
  }
  const said = failed > 0 && summary.warnings.some((text) => / runs failed, /.test(text));
  const items = [...own, ...(said ? [] : [runs]), ...warnings].map(({ doubt, topic, text }) =>
    element("li", { class: doubt ? "doubt" : "" }, element("strong", {}, `${topic}. `), text)
  );
  return section("trust", "How far to trust it", element("ul", { class: "trust" }, ...items));
}

/** An alert at the top of the page, if the study did not end as planned. */
function statusAlert() {
  return paragraph(
    {
      done: "",
      interrupted:
        "This study was interrupted, and these are its results so far. The same command resumes it.",
      budget: "This study stopped at its budget of runs. With a higher budget it continues from here.",
      failed: `The model failed, so the study has no answer.\n${summary.error || ""}`,
    }[summary.status],
    "alert",
  );
}
