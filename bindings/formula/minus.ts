// A minus that removes no term was meant as something else: a difference, a range as in Stata, or part of a name.
import type { Scope } from "./scope.js";
import { quoteName, type Tokens } from "./tokens.js";

/** Where a minus stands in the source, and where the term before it starts. */
export interface Minus {
  left: number;
  at: number;
}

/** Refuses a minus that removes nothing, or warns if the scope allows. The tokens have just passed the term that follows it. */
export function reportUnmatchedMinus(tokens: Tokens, { left, at }: Minus, scope: Scope): void {
  const before = tokens.source.slice(left, at);
  const after = tokens.source.slice(at + 1, tokens.next.start).trimEnd();
  const [first, last] = [before.trim(), after.trim()];
  const isTight = first !== "" && before === first && after === last;
  const mends = [`For the ${first ? `difference, write I(${first} - ${last})` : `negative, write I(-${last})`}.`];
  const areNames = [first, last].every((name) => scope.has(name.replace(/^`(.*)`$/, "$1")));
  if (areNames) mends.push(`For a range of columns, write columns(${first}, ${last}).`);
  if (scope.has(`${first}-${last}`)) mends.push(`For the column, write ${quoteName(`${first}-${last}`)}.`);
  const problem = `removes nothing, since ${last} is not among the terms before it. ${mends.join(" ")}`;
  if (isTight || !scope.warn) tokens.fail(`a minus takes a term out, and this one ${problem}`, at);
  scope.warn({ code: "nothing-removed", message: `Among the controls, "- ${last}" ${problem}` });
}
