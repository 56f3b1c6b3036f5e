// Parallel coordinates: a line for each design, across an axis for each column.

/**
 * The axes lie level, one under another, so that long names and narrow screens both fit.
 * @param {string[]} columns
 * @param {Design[]} designs
 * @param {Picked[]} picks
 * @param {(id: number | string, second: boolean) => void} onPick
 * @returns {Chart}
 */
function parallelChart(columns, designs, picks, onPick) {
  const pitch = 80;
  /** @type {Chart["draw"]} */
  const draw = (svg, width) => {
    const entries = picks.map(({ label, colour }) =>
      legendEntry({ label, colour, mark: "line", points: [] })
    );
    const top = drawLegend(svg, width, entries) + 26;
    const everyone = [...designs, ...picks.map((pick) => pick.design)];
    const scales = columns.map((column) =>
      scaleFor({ label: column }, everyone.map(({ values }) => values[column])).range([
        8,
        width - 8,
      ])
    );
    const path = (/** @type {Design} */ { values }) =>
      d3.line()(
        columns.map((
          column,
          c,
        ) => [Math.round(10 * scales[c](values[column])) / 10, top + c * pitch]),
      );
    const lines = shape(svg, "g", {
      fill: "none",
      stroke: colours.grey,
      "stroke-opacity": Math.max(0.06, Math.min(0.5, 15 / designs.length)),
    });
    for (const design of designs) {
      shape(lines, "path", { d: path(design), cursor: "pointer" }).on(
        "click",
        () => onPick(design.id, d3.event.shiftKey),
      );
    }
    for (const { design, colour } of picks) {
      shape(svg, "path", {
        d: path(design),
        fill: "none",
        stroke: colour,
        "stroke-width": 2.5,
        "stroke-linejoin": "round",
      });
    }
    columns.forEach((column, c) => {
      const y = top + c * pitch;
      shape(svg, "line", { x1: 8, x2: width - 8, y1: y, y2: y, stroke: colours.ink });
      withHalo(write(svg, fitted(labelOf(column), width - 16), 8, y - 11)).attr(
        "font-weight",
        "bold",
      ).attr("class", "axis-label");
      for (const { value, text } of ticksOf(scales[c], { label: column }, width < 500 ? 3 : 6)) {
        const x = scales[c](value);
        const half = textWidth(text) / 2;
        shape(svg, "line", { x1: x, x2: x, y1: y, y2: y + 4, stroke: colours.ink });
        withHalo(write(svg, text, Math.max(half, Math.min(width - half, x)), y + 13, "middle"));
      }
    });
    return top + (columns.length - 1) * pitch + 26;
  };
  const data = () => [
    ["design", ...columns.map(labelOf)],
    ...designs.map(({ id, values }) => [id, ...columns.map((column) => values[column])]),
  ];
  return { draw, data };
}
