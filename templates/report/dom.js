// The page's elements. Text only ever goes in as text nodes, so no name can become markup.

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...Child} children
 */
function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children) if (child) node.append(child);
  return node;
}

/** @param {string} text */
function paragraph(text, style = "") {
  return text ? element("p", { class: style }, text) : null;
}

/** @param {string} id @param {string} title @param {...Child} children */
function section(id, title, ...children) {
  return element("section", { id }, element("h2", {}, title), ...children);
}

/** @param {string} style @param {...Child} children */
function group(style, ...children) {
  return element("div", { class: style }, ...children);
}

/** @param {[string, string][]} pairs */
function definitions(pairs) {
  return element(
    "dl",
    {},
    ...pairs.flatMap(([term, text]) => [element("dt", {}, term), element("dd", {}, text)]),
  );
}

/**
 * @param {string} title
 * @param {string} big
 * @param {string[]} notes
 * @param {[string, string][]} pairs
 */
function card(title, big, notes, pairs) {
  return group(
    "card",
    element("h3", {}, title),
    paragraph(big, "big"),
    ...notes.map((note) => paragraph(note, "note")),
    definitions(pairs),
  );
}

/**
 * Each row starts with its heading. `key` is the row's name in the result files.
 * @param {string[]} headings
 * @param {{key: string, cells: string[]}[]} rows
 */
function textTable(headings, rows) {
  const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
  const body = rows.map(({ key, cells }) =>
    element(
      "tr",
      { "data-key": key },
      element("th", { scope: "row" }, cells[0]),
      ...cells.slice(1).map((text) => element("td", {}, text)),
    )
  );
  return group(
    "scroll",
    element("table", {}, element("thead", {}, head), element("tbody", {}, ...body)),
  );
}

/**
 * What brings each part of the page up to date with the reader's choices.
 * @type {(() => void)[]}
 */
const views = [];

function refresh() {
  for (const view of views) view();
}

/**
 * An element whose content follows the reader's choices.
 * @param {() => Child[]} content
 */
function live(content) {
  const node = element("div", {});
  views.push(() => node.replaceChildren(...element("div", {}, ...content()).childNodes));
  return node;
}

/** A list to choose from. The page is drawn again on each change. */
class Choice {
  /**
   * @param {string} id
   * @param {string} label
   * @param {string[]} values
   * @param {(value: string) => string} describe
   */
  constructor(id, label, values, describe = (value) => value, initial = values[0]) {
    this.select = /** @type {HTMLSelectElement} */ (
      element(
        "select",
        { id },
        ...values.map((value) => element("option", { value }, describe(value))),
      )
    );
    this.select.value = initial;
    this.select.addEventListener("change", refresh);
    /** Null where there is nothing to choose. */
    this.node = values.length > 1 ? element("label", {}, label, this.select) : null;
  }

  get value() {
    return this.select.value;
  }

  /** @param {string} value */
  choose(value) {
    this.select.value = value;
    refresh();
  }

  /**
   * Moves along the list, and stops at its ends.
   * @param {number} steps
   */
  move(steps) {
    const { options, selectedIndex } = this.select;
    this.choose(options[Math.max(0, Math.min(options.length - 1, selectedIndex + steps))].value);
  }
}

/** @param {...Choice} choices */
function controls(...choices) {
  return group("controls", ...choices.map((choice) => choice.node));
}
