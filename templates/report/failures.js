// Where runs failed.

/**
 * The variables that differ between runs. First come those along which the failures keep to the
 * smallest part of the range.
 * @param {Row[]} failed
 * @param {Row[]} finished
 */
function tellingVariables(failed, finished) {
  const share = (/** @type {Variable} */ { name, min, max }) => {
    const [low, high] = d3.extent(failed.map((row) => row[name]));
    const [least, most] = d3.extent([
      min,
      max,
      ...[...failed, ...finished].map((row) => row[name]),
    ]);
    return (high - low) / (most - least);
  };
  return study.variables
    .filter(({ name, role }) =>
      role === "uncertain" || distinct([...failed, ...finished].map((row) => row[name])).length > 1
    )
    .map((variable) => ({
      name: variable.name,
      share: Number.isFinite(share(variable)) ? share(variable) : 1,
    }))
    .sort((a, b) => a.share - b.share)
    .map(({ name }) => name);
}

function failuresSection() {
  const failed = table("failed_runs").rows;
  const finished = table("evaluations").rows.filter((row) => row.status === "ok");
  const names = failed.length > 0 ? tellingVariables(failed, finished) : [];
  if (names.length === 0) return null;
  const x = new Choice("failures-x", "Across", names, labelOf);
  const y = new Choice("failures-y", "Up", names, labelOf, names[Math.min(1, names.length - 1)]);
  /** @type {(name: string) => Axis} */
  const axis = (name) => {
    const [{ min, max }] = study.variables.filter((variable) => variable.name === name);
    return {
      label: labelOf(name),
      include: finished.length > 0 || min === undefined || max === undefined ? [] : [min, max],
    };
  };
  const points = (/** @type {Row[]} */ rows) =>
    rows.map((row) => ({ x: row[x.value], y: row[y.value] }));
  return section(
    "failures",
    "Where runs failed",
    controls(x, y),
    figure("failed-runs", () => ({
      title: `${count(summary.evaluations.failed, "failed run")}`,
      note: failed.length < summary.evaluations.failed
        ? `${show(failed.length)} of them are drawn.`
        : "",
      chart: plot({
        x: axis(x.value),
        y: axis(y.value),
        height: 300,
        series: [
          {
            label: "a sample of the runs that finished",
            mark: "specks",
            colour: colours.grey,
            points: points(finished),
          },
          { label: "failed", mark: "crosses", colour: colours.red, points: points(failed) },
        ],
      }),
    })),
  );
}
