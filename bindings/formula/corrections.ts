// Errors that show the corrected call, for terms and formulas in the notation of Stata or fixest.
import { MultiwayLassoError, UsageError } from "../errors.js";
import type { TableView } from "../table/table.js";
import { respell, splitOutside, type TextKind } from "./habits.js";
import { type DesignTerms, type ParsedModel, parseModel } from "./model.js";
import type { Terms } from "./parse.js";

const KINDS: Record<string, TextKind> = {
  y: "terms",
  d: "terms",
  instruments: "terms",
  offset: "terms",
  variables: "terms",
  keep: "terms",
  controls: "terms",
  absorb: "ids",
  cluster: "ids",
  panel: "ids",
  weights: "ids",
  subset: "condition",
};

/** The patterns take quadratic time at worst, and nobody types more than this. */
const LONGEST_TEXT = 5000;

type Call = Record<string, unknown>;

/** As `parseModel`, but if the terms do not parse and another spelling gets further, the error shows that spelling. */
export function parseOrCorrect<Role extends string>(
  names: readonly string[],
  model: DesignTerms,
  roles: Record<Role, Terms | undefined>,
  table?: TableView,
): ParsedModel<Role> {
  try {
    return parseModel(names, model, roles, table);
  } catch (error) {
    throw withCorrections(error, { ...model, ...roles }, names, (changes) => {
      const changed = Object.entries(roles).map(([role, terms]) => [role, changes[role] ?? terms]);
      parseModel(names, { ...model, ...changes }, Object.fromEntries(changed), table);
    });
  }
}

/** Every option is corrected at once. `parse` tries the call with some options replaced. */
function withCorrections(
  error: unknown,
  call: Call,
  names: readonly string[],
  parse: (changes: Call) => void,
): unknown {
  if (!(error instanceof UsageError)) return error;
  const changes: Call = {};
  const advice: string[] = [];
  const bases: string[] = [];
  for (const [option, kind] of Object.entries(KINDS)) {
    const texts = [call[option]].flat();
    if (!texts.every((text) => typeof text === "string" && text.length <= LONGEST_TEXT)) continue;
    changes[option] = (texts as string[]).map((text) => {
      if (kind === "terms" && !names.includes(text) && isFormula(text)) throw formulaError(text, option);
      if (option === "y" && !names.includes(text)) refuseOutcomeList(text, names);
      const respelt = respell(text, kind, names);
      if (respelt.text !== text) advice.push(`in ${option}, write ${shown(respelt.text)} for ${shown(text)}`);
      if (option === "d") bases.push(...respelt.bases);
      return respelt.text;
    });
    if (typeof call[option] === "string") [changes[option]] = changes[option] as string[];
  }
  if (advice.length === 0) return error;
  if (bases.length > 0) advice.push(`and give the base ${bases.map(shown).join(" and ")}`);
  let rest = "";
  try {
    parse(changes);
  } catch (next) {
    if (!(next instanceof MultiwayLassoError) || next.code === "bad-terms") return error;
    // With f.nmae for the column f.name, the first error is the one that finds it.
    if (next.code === "unknown-column" && !next.message.endsWith("?") && error.message.endsWith("?")) return error;
    rest = ` ${next.message}`;
  }
  return new UsageError(error.code, `Terms are in R's notation: ${advice.join("; ")}.${rest}`);
}

/** Outcomes in one text, as `c(a, b)`, `a, b` or `a b`. Their usual correction, `a + b`, is refused too. */
function refuseOutcomeList(text: string, names: readonly string[]): void {
  const inner = text.replace(/^\s*(?:c|cbind)\((.*)\)\s*$/, "$1");
  const outcomes = splitOutside(respell(inner, "terms", names).text, /\+/).map(shown);
  if (outcomes.length <= splitOutside(text, /\+/).length) return;
  const flags = outcomes.map((outcome) => `--y ${outcome}`).join(" ");
  throw new UsageError("bad-terms", `Give each outcome by itself, as ${flags} or y: [${outcomes.join(", ")}].`);
}

function shown(text: string): string {
  return text.includes('"') ? `'${text}'` : `"${text}"`;
}

/** Whether it has the `~` of a formula, or the bar before fixest's fixed effects. */
export function isFormula(text: string): boolean {
  const bare = text.replace(/`[^`]*`|"[^"]*"|'[^']*'/g, "x");
  return /\S\s*~(?!=)/.test(bare) || (splitOutside(bare, /\|/).length > 1 && !/[<>=]/.test(bare));
}

/**
 * The options that say what fixest's `y ~ d + x | effects | endogenous ~ instruments` does. The first regressor is taken
 * for the treatment. Without an outcome, the text is that of `option`.
 */
export function formulaOptions(text: string, option = "d"): Record<string, string> {
  const [main, ...parts] = splitOutside(text, /\|/);
  const [regressors, y] = splitOutside(main, /~/).reverse();
  const [instruments, endogenous] = splitOutside(parts.find((part) => part.includes("~")) ?? "", /~/).reverse();
  const effects = parts.find((part) => !part.includes("~") && part !== "0") ?? "";
  const absorb = splitOutside(effects, /\+/).join(",").replaceAll("^", ":");
  const terms = splitOutside(regressors, /\+/).filter((term) => term !== "1");
  const options =
    y === undefined && !endogenous
      ? { [option]: regressors, absorb }
      : { y, d: endogenous ?? terms.shift(), instruments, controls: terms.join(" + "), absorb };
  return Object.fromEntries(Object.entries(options).filter((entry): entry is [string, string] => Boolean(entry[1])));
}

/** For a call such as `fit(table, "y ~ d | firm")`, which would be refused anyway. */
export function refuseFormula(model: unknown): void {
  const { formula, fml, y, d } = Object(model) as Call;
  const text = [model, formula, fml, d === undefined && y].find((text) => typeof text === "string" && isFormula(text));
  if (text) throw formulaError(text as string);
}

function formulaError(text: string, option?: string): UsageError {
  const options = Object.entries(formulaOptions(text, option)).map(([name, value]) => `${name}: ${shown(value)}`);
  return new UsageError(
    "bad-terms",
    `A model is given in parts, and not as a formula. For ${shown(text)}, write ${options.join(", ")}.`,
  );
}
