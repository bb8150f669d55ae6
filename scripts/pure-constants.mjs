// A bundler keeps an unused constant whose value calls a function or spreads an object, and all that it refers to.
// No constant of ours has a side effect, and this says so, which leaves the simulation out of a bundle that only fits.
import { readFileSync, writeFileSync } from "node:fs";
import { parseSync } from "vite";

const PLAIN = ["Literal", "Identifier", "ArrowFunctionExpression", "FunctionExpression", "ClassExpression"];

/** Rewrites a built module in place, since minifying would drop the marks. @param {string} path */
export function markConstantsPure(path) {
  const text = readFileSync(path, "utf8");
  const values = parseSync(path, text)
    .program.body.flatMap((statement) => (statement.type === "VariableDeclaration" ? statement.declarations : []))
    .flatMap(({ init }) => (init && !PLAIN.includes(init.type) ? [init] : []))
    .filter(({ start, end }) => /[(`]|\.\D/.test(text.slice(start, end)));
  const marked = values.map(
    ({ start, end }, at) => `${text.slice(values[at - 1]?.end, start)}/*@__PURE__*/(()=>(${text.slice(start, end)}))()`,
  );
  writeFileSync(path, marked.join("") + text.slice(values.at(-1)?.end));
}
