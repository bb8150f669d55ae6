/** Labels flush left, figures flush right. @param {string[]} header @param {string[][]} rows @param {number} labels */
export function table(header, rows, labels = 1) {
  const rule = header.map((_, at) => (at < labels ? "---" : "--:"));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Without the leading zero, as the field prints them. @param {number} value */
export function fixed(value, decimals = 3) {
  return value
    .toFixed(decimals)
    .replace(/^-(?=[0.]+$)/, "")
    .replace(/^(-?)0\./, "$1.")
    .replace("-", "−");
}

/** @param {number} count */
export function grouped(count) {
  return count.toLocaleString("en-US");
}
