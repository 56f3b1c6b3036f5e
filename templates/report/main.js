// Puts the page together.

/** @returns {Report} */
function chooseReport() {
  const { front, compare, screen, sweep, uq, outputs } = summary;
  if (front) return frontReport(front);
  if (compare) return compareReport(compare);
  if (screen && screen.order) return screenReport(screen);
  if (sweep && table("sweep").columns.length > 1) return sweepReport(sweep);
  if (uq && outputs) return uqReport(outputs);
  if (!outputs) {
    const text = summary.status === "failed"
      ? "There are no results."
      : "Too few runs have finished for any result.";
    return {
      kind: "A study without results",
      answer: [paragraph(text, "lead")],
      findings: [],
      sections: [],
    };
  }
  const rows = Object.entries(outputs).map(([key, { value }]) => ({
    key,
    cells: [titled(key, unitOf(key)), show(value, 6)],
  }));
  return {
    kind: "One run at nominal values",
    answer: [
      paragraph("The study asks for no method, so the model was run once.", "lead"),
      textTable(["output", "value"], rows),
    ],
    findings: [],
    sections: [],
  };
}

function studySection() {
  return section(
    "study",
    "The study",
    element(
      "details",
      { open: "" },
      element("summary", {}, study.file),
      element("pre", {}, study.source),
    ),
    definitions([
      ["Seed", String(study.seed)],
      ["Ballast", study.version],
      ["Model", study.model.type],
      ["Simulator's hash", study.model.digest || "none"],
    ]),
    paragraph("Charts are drawn with D3, © Mike Bostock, under the BSD 3-clause licence.", "note"),
  );
}

function main() {
  const report = chooseReport();
  const sections = [
    section("answer", "The answer", ...report.answer),
    trustSection([
      ...report.findings,
      ...(study.uq && study.uq.bounds ? [finding(false, "Ranges", study.uq.bounds)] : []),
    ]),
    ...report.sections,
    seriesSection(),
    failuresSection(),
    studySection(),
  ];
  const links = sections.map((each) =>
    each && element("a", { href: `#${each.id}` }, each.children[0].textContent)
  );
  document.title = `${study.name} – Ballast`;
  document.body.append(
    element(
      "header",
      {},
      element("h1", {}, study.name),
      paragraph(report.kind),
      element("nav", {}, ...links),
      statusAlert(),
    ),
    element("main", {}, ...sections),
  );
  refresh();

  let width = document.body.clientWidth;
  new ResizeObserver(() => {
    if (width === document.body.clientWidth) return;
    width = document.body.clientWidth;
    requestAnimationFrame(refresh);
  }).observe(document.body);
}

main();
