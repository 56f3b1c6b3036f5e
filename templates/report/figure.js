// A chart with its caption and its buttons, and what all charts share. A chart sets its style by
// attributes and holds its own legend, so that its SVG file stands alone.

/** Okabe and Ito's palette, whose colours are distinct with every common colour blindness. */
const colours = {
  blue: "#0072b2",
  red: "#d55e00",
  green: "#009e73",
  orange: "#e69f00",
  purple: "#cc79a7",
  sky: "#56b4e9",
  ink: "#1b2430",
  grey: "#7c8796",
  rule: "#e3e7ec",
};
const palette = [
  colours.blue,
  colours.red,
  colours.green,
  colours.orange,
  colours.purple,
  colours.sky,
];
const chartFont = "Helvetica, Arial, sans-serif";
const ruler =
  /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
ruler.font = `12px ${chartFont}`;

/** @param {string} text */
function textWidth(text) {
  return ruler.measureText(text).width;
}

/**
 * `text` with as much of its middle left out as `width` needs.
 * @param {string} text
 * @param {number} width
 */
function fitted(text, width) {
  const letters = [...text];
  let short = text;
  for (let half = Math.min(80, letters.length >> 1); half > 0 && textWidth(short) > width; --half) {
    short = `${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`;
  }
  return short;
}

/**
 * @param {Svg} parent
 * @param {string} tag
 * @param {Record<string, Cell>} attributes
 * @returns {Svg}
 */
function shape(parent, tag, attributes) {
  const node = parent.append(tag);
  for (const [name, value] of Object.entries(attributes)) node.attr(name, value);
  return node;
}

/**
 * Text that is centred on `y`.
 * @param {Svg} parent
 * @param {string} text
 * @param {number} x
 * @param {number} y
 */
function write(parent, text, x, y, anchor = "start") {
  return shape(parent, "text", { x, y, dy: "0.35em", "text-anchor": anchor, fill: colours.ink })
    .text(text);
}

/**
 * Keeps text legible on top of marks.
 * @param {Svg} text
 */
function withHalo(text) {
  return text.attr("stroke", "#fff").attr("stroke-width", 3).attr("stroke-linejoin", "round").attr(
    "paint-order",
    "stroke",
  );
}

/**
 * Draws a legend along the top, and returns its height.
 * @param {Svg} svg
 * @param {number} width
 * @param {{label: string, swatch: (group: Svg) => void}[]} entries
 */
function drawLegend(svg, width, entries) {
  let [x, y] = [0, 10];
  for (const { label, swatch } of entries) {
    const text = fitted(label, width - 30);
    if (x > 0 && x + 24 + textWidth(text) > width) [x, y] = [0, y + 18];
    swatch(shape(svg, "g", { transform: `translate(${x + 10},${y})` }));
    write(svg, text, x + 24, y);
    x += 40 + textWidth(text);
  }
  return entries.length > 0 ? y + 10 : 0;
}

/** @param {string} name @param {string} type @param {string} text */
function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * @param {string} id also the name of its files
 * @param {() => FigureContent | null} content null hides the figure
 */
function figure(id, content) {
  const title = element("h3", {});
  const note = element("p", {});
  const holder = group("chart");
  const saveSvg = element(
    "button",
    { type: "button", "aria-label": "Save the chart as SVG" },
    "SVG",
  );
  const saveCsv = element(
    "button",
    { type: "button", "aria-label": "Save its data as CSV" },
    "CSV",
  );
  const node = element(
    "figure",
    { id },
    element("figcaption", {}, title, group("save", saveSvg, saveCsv), note),
    holder,
  );

  views.push(() => {
    const shown = content();
    node.hidden = !shown;
    if (!shown) return;
    title.textContent = shown.title;
    note.textContent = (shown.note || "") + (shown.chart.note || "");
    const width = Math.max(280, holder.clientWidth);
    const svg = d3.create("svg").attr("role", "img").attr("aria-label", shown.title).attr(
      "font-family",
      chartFont,
    ).attr("font-size", 12);
    const height = shown.chart.draw(svg, width);
    svg.attr("width", width).attr("height", height).attr("viewBox", `0 0 ${width} ${height}`);
    holder.replaceChildren(svg.node());

    saveSvg.onclick = () =>
      download(`${id}.svg`, "image/svg+xml", new XMLSerializer().serializeToString(svg.node()));
    saveCsv.onclick = () => {
      const lines = shown.chart.data().map((row) => `${row.map(csvCell).join(",")}\n`);
      download(`${id}.csv`, "text/csv", `\ufeff${lines.join("")}`);
    };
  });
  return node;
}
