// The results that the page holds, and what their names mean.

const embedded = JSON.parse(String(document.querySelectorAll("#data")[0].textContent));
/** @type {Study} */
const study = embedded.study;
/** @type {Summary} */
const summary = embedded.summary;
const imprecise = Boolean(study.uq && study.uq.imprecise);

/** @type {Map<string, Table>} */
const parsedTables = new Map();

/**
 * NAME.csv. It has no rows if the study wrote no such file.
 * @param {string} name
 * @returns {Table}
 */
function table(name) {
  const known = parsedTables.get(name);
  if (known) return known;
  const packed = embedded.tables[name] || { columns: [], rows: [], numbers: [], total: 0 };
  const rows = packed.rows.map((/** @type {Cell[]} */ cells) => {
    const row = Object.create(null);
    // Of two columns with one name, the first is the file's own and the second a variable.
    for (let c = cells.length - 1; c >= 0; --c) row[packed.columns[c]] = cells[c];
    return row;
  });
  parsedTables.set(name, { ...packed, rows });
  return table(name);
}

/**
 * The rows of NAME.csv for one output.
 * @param {string} name
 * @param {string} output
 */
function rowsOf(name, output) {
  return table(name).rows.filter((row) => row.output === output);
}

/**
 * A sentence if the page holds only a part of NAME.csv.
 * @param {string} name
 */
function thinningNote(name) {
  const { rows, total } = table(name);
  return rows.length < total
    ? ` Drawn from ${show(rows.length)} of the ${count(total, "row")} of ${name}.csv.`
    : "";
}

/** @template T @param {T[]} items @returns {T[]} */
function distinct(items) {
  return [...new Set(items)];
}

/**
 * What a column stands for: "lcoe_sd" is the statistic "sd" of the output "lcoe". A variable has
 * no output, and an output's plain value no statistic.
 * @param {string} column
 * @returns {{output: string, statistic: string, unit: string}}
 */
function meaningOf(column) {
  const variable = study.variables.find((each) => each.name === column);
  if (variable) return { output: "", statistic: "", unit: variable.unit };
  const isStatistic =
    /^_(mean|sd|(q|cvar)[\d.]+|mean[-+][-+\d.e]+sd|loo|p_.+?)(-lower|-upper)?(_low)?(_se)?$/;
  const output = study.outputs.find(({ name }) =>
    column.startsWith(name) &&
    (study.uq ? isStatistic.test(column.slice(name.length)) : column === name)
  ) || study.outputs.find(({ name }) => column === name || column === `${name}_se`);
  if (!output) return { output: "", statistic: "", unit: "" };
  const statistic = column.slice(output.name.length + 1);
  return { output: output.name, statistic, unit: /^(loo|p_)/.test(statistic) ? "" : output.unit };
}

/** @param {string} output */
function unitOf(output) {
  const found = study.outputs.find(({ name }) => name === output);
  return found ? found.unit : "";
}

/**
 * "mean of lcoe", "chance of lcoe below 300".
 * @param {string} output
 * @param {string} statistic
 */
function statisticInWords(output, statistic) {
  const [kind, bound] = statistic.replace(/_low$/, "").split(/-(?=lower$|upper$)/);
  const end = bound ? `${bound} ` : "";
  if (kind === "") return output;
  if (kind === "loo") return `fit error of ${output}`;
  if (kind.startsWith("p_")) return `${end}chance of ${output} ${kind.slice(2).replace(/_/g, " ")}`;
  if (kind.startsWith("q")) return `${end}${Number(kind.slice(1))}% quantile of ${output}`;
  if (kind.startsWith("cvar")) {
    const tail = statistic.endsWith("_low") ? "lowest" : "worst";
    return `${end}mean of the ${tail} ${show(100 - Number(kind.slice(4)))}% of ${output}`;
  }
  return `${end}${kind.replace(/^mean([-+])(.*)sd$/, "mean $1 $2 sd")} of ${output}`;
}

/** @param {string} column */
function inWords(column) {
  const { output, statistic } = meaningOf(column);
  return output ? statisticInWords(output, statistic) : column;
}

/** @param {string} name @param {string} unit */
function titled(name, unit) {
  return unit ? `${name} (${unit})` : name;
}

/**
 * The axis for a column. It is logarithmic for a variable that is searched so.
 * @param {string} column
 * @returns {Axis}
 */
function axisOf(column) {
  const log = study.variables.some(({ name, scale }) => name === column && scale === "log");
  return { label: labelOf(column), log };
}

/**
 * A column's name on an axis or in a table.
 * @param {string} column
 */
function labelOf(column) {
  return titled(inWords(column), meaningOf(column).unit);
}
