// Numbers and lists in words.

/** By significant digits; the first gives whole numbers. They are slow to make. */
const numberFormats = Array.from(
  { length: 13 },
  (_, digits) =>
    new Intl.NumberFormat(
      "en-US",
      digits > 0 ? { maximumSignificantDigits: digits } : { maximumFractionDigits: 0 },
    ),
);

/**
 * A cell or a statistic for people, to about `digits` significant digits.
 * @param {Value | Cell} value
 * @returns {string}
 */
function show(value, digits = 4) {
  if (value === null || value === undefined) return "–";
  if (typeof value === "string") return value;
  if (typeof value === "object") {
    const [lower, upper] = [show(value.lower, digits), show(value.upper, digits)];
    return lower === upper ? lower : `${lower} to ${upper}`;
  }
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) {
    return value.toExponential(digits - 1).replace(/\.?0+e/, "e");
  }
  return numberFormats[size >= 10 ** (digits - 1) ? 0 : digits].format(value + 0);
}

/**
 * "260 ± 53", rounded as in the terminal: the standard deviation sets the digits.
 * @param {number} mean
 * @param {number} sd
 */
function meanAndSd(mean, sd) {
  if (!(sd > 1e-7 * Math.abs(mean))) return `${show(mean, 8)} ± ${show(sd, 2)}`;
  const second = Math.floor(Math.log10(sd / 0.995)) - 1;
  const place = second === 1 ? 0 : second;
  const decimals = { minimumFractionDigits: -place, maximumFractionDigits: -place };
  return [mean, sd].map((value) => {
    const rounded = Math.round(value / 10 ** place) * 10 ** place + 0;
    return place < 0 && place > -7 ? rounded.toLocaleString("en-US", decimals) : show(rounded, 9);
  }).join(" ± ");
}

/** @param {Value} value @returns {Bounds} */
function boundsOf(value) {
  return typeof value === "number" ? { lower: value, upper: value } : value;
}

/** @param {Value} value */
function middleOf(value) {
  return (boundsOf(value).lower + boundsOf(value).upper) / 2;
}

/**
 * Never rounds to 0% or 100% what is neither.
 * @param {number} share
 */
function percent(share) {
  if (share > 0 && share < 0.0001) return "under 0.01%";
  if (share > 0.999 && share < 1) return "over 99.9%";
  return `${show(100 * share, share > 0.99 && share < 1 ? 3 : 2)}%`;
}

/**
 * "1 run", "1,200 runs".
 * @param {number} number
 * @param {string} noun
 */
function count(number, noun) {
  return `${number.toLocaleString("en-US")} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * "a, b and c", cut short after `most`.
 * @param {string[]} items
 */
function listOf(items, most = 6) {
  const shown = items.length > most
    ? [...items.slice(0, most), `${items.length - most} more`]
    : items;
  return shown.length < 2
    ? shown.join("")
    : `${shown.slice(0, -1).join(", ")} and ${shown[shown.length - 1]}`;
}

/** @param {string} text @param {string} unit */
function withUnit(text, unit) {
  return unit ? `${text} ${unit}` : text;
}

/** @param {string} text */
function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * One cell of a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe.
 * @param {Cell} cell
 */
function csvCell(cell) {
  if (typeof cell !== "string") return cell === null || cell === undefined ? "" : String(cell);
  const text = /^\s*[-=+@]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replace(/"/g, '""')}"` : text;
}
