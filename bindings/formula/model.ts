// Which columns of a table play which part.
import { listed, UsageError, type Warning } from "../errors.js";
import type { Reach } from "../sample/link.js";
import { LINK_KEYS, LINK_NAMES } from "../sample/link.js";
import type { TableView } from "../table/table.js";
import { namesRows } from "../table/text-column.js";
import type { Term } from "./algebra.js";
import type { Expression } from "./arithmetic.js";
import { columnsIn, followsItsColumns } from "./arithmetic.js";
import { isInteraction } from "./monomial.js";
import { columnsOfTerms, parseTerms, type Terms } from "./parse.js";
import { type PanelColumns, panelColumns, parseSubset, requirePanel } from "./parse-rows.js";
import type { Scope } from "./scope.js";
import { parseEffects } from "./trends.js";

/** The parts of a model that do not depend on the outcome or the treatment. */
export interface DesignTerms extends Reach {
  /** Candidates, among which the lassos choose. `.` is every column not used elsewhere. */
  controls?: Terms;
  /** Controls that are always in. */
  keep?: Terms;
  /** Columns whose fixed effects are projected out. `a:b` is their combinations, and `a[t]` adds a slope on t to each. */
  absorb?: Terms;
  /** Up to four columns of cluster ids. */
  cluster?: Terms;
  /** The two ends of each pair, with labels from one set. Pairs that share an end may be correlated. */
  dyads?: Terms;
  /** A column of times, as numbers or dates. Nearby periods may be correlated. */
  serial?: Terms;
  /** Latitude and longitude, in degrees. Places within `cutoff` may be correlated. */
  spatial?: Terms;
  /** A column of sampling weights. */
  weights?: string;
  /** A column that says how many times each row counts. */
  frequencyWeights?: string;
  /** The rows to use, as in `year >= 1990 & state != "TX"`. A missing condition leaves its row out. */
  subset?: string;
  /** The unit and the time, as `firm,year`, which `lag`, `lead` and `diff` follow. */
  panel?: Terms;
}

export const DESIGN_TERMS = [
  "controls",
  "keep",
  "absorb",
  "cluster",
  ...LINK_KEYS,
  "weights",
  "frequencyWeights",
  "subset",
  "panel",
] as const;

export interface ParsedModel<Role extends string> {
  /** The caller's own parts, such as the outcome and the treatment. */
  roles: Record<Role, Term[]>;
  controls: Term[];
  keep: Term[];
  /** The columns of each effect and dimension. */
  absorb: string[][];
  /** For each effect, the column of its trend if it has one. */
  trends: (string | undefined)[];
  cluster: string[][];
  /** The columns of the dyads, the time or the coordinates. */
  link: string[];
  weights?: string;
  frequencyWeights?: string;
  subset?: Expression;
  panel?: PanelColumns;
  /** A row is dropped if it misses one of these columns. */
  used: string[];
  /** It is also dropped if one of these is missing: lags, and logic, which may not need every column in every row. */
  computed: Expression[];
  /** What a reader must supply: every column that is read, and the columns that are only named to be taken out. */
  needed: string[];
  /** The columns that `.` took from a header alone, whose contents may yet show them to be row names. */
  unseen: string[];
  warnings: Warning[];
}

/** What R, pandas and readr call a column of row names. */
const ROW_NAMES = /^(|Unnamed: 0|\.\.\.1|rownames|row\.names|__index_level_0__)$/;

/** `roles` are further terms whose columns `.` leaves out. A reader that has only the header omits the table. */
export function parseModel<Role extends string>(
  names: readonly string[],
  model: DesignTerms,
  roles: Record<Role, Terms | undefined>,
  table?: TableView,
): ParsedModel<Role> {
  const known = new Set(names);
  const mentioned = new Set<string>();
  const scope: Scope = { names, has: (name) => known.has(name), mention: (name) => mentioned.add(name) };
  const effects = parseEffects([checkedTerms("absorb", model.absorb)].flat(), scope.has, (text) =>
    parseIds("absorb", text, scope),
  );
  const [absorb, trends] = [effects.map(({ ids }) => ids), effects.map(({ trend }) => trend)];
  const cluster = parseIds("cluster", model.cluster, scope);
  const link = LINK_NAMES.flatMap((name) => parseIds(name, model[name], scope).map((ids) => onlyColumn(name, ids)));
  const [weights, frequencyWeights] = (["weights", "frequencyWeights"] as const).map((option) => {
    const columns = parseIds(option, model[option], scope).flat();
    if (columns.length > 1) throw new UsageError("bad-option", `${option} takes one column, not ${listed(columns)}.`);
    return columns;
  });
  const panel = panelColumns(parseIds("panel", model.panel, scope), model.panel);
  const subset = parseSubset(model.subset, scope);
  if (subset) requirePanel([subset], panel);
  const computed: Expression[] = [];
  const used = new Set([
    ...absorb.flat(),
    ...trends.flatMap((trend) => trend ?? []),
    ...cluster.flat(),
    ...link,
    ...weights,
    ...frequencyWeights,
  ]);
  // What `.` leaves out of the other parts. A subset's columns stay, since picking rows by age does not control for it.
  const inModel = new Set([...used, ...(panel ? [...panel.unit, panel.time] : [])]);
  // What it leaves out of the controls: not the columns that are only inside interactions or kept lags.
  const taken = new Set(inModel);
  const leftOut = new Set<string>();
  const unseen = new Set<string>();
  const warnings: Warning[] = [];
  const interactions: Term[] = [];
  const parse = (option: string, terms: Terms | undefined): Term[] => {
    const areControls = option === "keep" || option === "controls";
    const offered = new Set<string>();
    const skips = (name: string): boolean => {
      if ((areControls ? taken : inModel).has(name)) return true;
      if (ROW_NAMES.test(name) || (table && isRowNames(table, name))) leftOut.add(name);
      else offered.add(name);
      return leftOut.has(name);
    };
    const all = parseTerms(checkedTerms(option, terms), {
      ...scope,
      skips,
      unused: (prefix) => names.filter((name) => name.startsWith(prefix) && !skips(name)),
      warn: option === "controls" ? (warning) => warnings.push(warning) : undefined,
    });
    const parsed = areControls ? withoutRebuilt(all, interactions, offered) : all;
    if (!table) for (const name of offered) unseen.add(name);
    const isWhole = (term: Term): boolean => option === "y" || !isInteraction(term);
    const expressions = [...new Set(parsed.flat())].map(({ expression }) => expression);
    requirePanel(expressions, panel);
    for (const expression of expressions) {
      if (!followsItsColumns(expression)) computed.push(expression);
      else for (const name of columnsIn(expression)) used.add(name);
    }
    const isKeptLag = (term: Term): boolean => areControls && term.every(({ expression }) => expression.kind === "lag");
    for (const name of columnsOfTerms(parsed)) inModel.add(name);
    for (const name of columnsOfTerms(parsed.filter((term) => isWhole(term) && !isKeptLag(term)))) taken.add(name);
    if (!areControls) for (const term of parsed) if (!isWhole(term)) interactions.push(term);
    return parsed;
  };
  const parsedRoles = Object.entries<Terms | undefined>(roles).map(([role, terms]) => [role, parse(role, terms)]);
  const keep = parse("keep", model.keep);
  const controls = parse("controls", model.controls);
  const skipped = [...leftOut].filter((name) => !inModel.has(name)).map((name) => `"${name}"`);
  const message = `Left out of the controls, as row names or text with a level for most rows: ${listed(skipped)}.`;
  if (skipped.length > 0) warnings.push({ code: "columns-left-out", message });
  return {
    roles: Object.fromEntries(parsedRoles),
    controls,
    keep,
    absorb,
    trends,
    cluster,
    link,
    weights: weights[0],
    frequencyWeights: frequencyWeights[0],
    subset,
    panel,
    used: [...used],
    computed,
    needed: [...new Set([...used, ...inModel, ...mentioned, ...leftOut])],
    unseen: [...unseen].filter((name) => inModel.has(name)),
    warnings,
  };
}

/** With treat and post among its columns, `(.)^2` would make the treatment treat:post again, as a control. */
function withoutRebuilt(terms: Term[], interactions: readonly Term[], offered: ReadonlySet<string>): Term[] {
  const exposed = interactions
    .map((term) => columnsOfTerms([term]))
    .filter((names) => names.some((name) => offered.has(name)));
  if (exposed.length === 0) return terms;
  return terms.filter((term) => {
    const own = columnsOfTerms([term]);
    return !exposed.some((names) => names.every((name) => own.includes(name)));
  });
}

/** A column that cannot be read may yet be taken out with `-`. If it stays, reading it again raises the error. */
export function isRowNames(table: TableView, name: string): boolean {
  return namesRows(table.columnOrFault(name));
}

export function checkedTerms(option: string, terms: unknown): Terms {
  if (terms === undefined) return [];
  if (typeof terms === "string" || (Array.isArray(terms) && terms.every((term) => typeof term === "string")))
    return terms;
  throw new UsageError("bad-option", `${option} must be text that names columns, or a list of such texts.`);
}

function onlyColumn(option: string, ids: readonly string[]): string {
  if (ids.length === 1) return ids[0];
  throw new UsageError("bad-option", `${option} takes plain columns, not the combination ${ids.join(":")}.`);
}

/** Column names, apart by commas or plus signs. */
function parseIds(option: string, given: Terms | undefined, scope: Scope): string[][] {
  const split = (entry: string): string[] =>
    scope.has(entry) ? [entry] : (entry.match(/(?:`(?:\\.|[^`\\])*`|[^,])+/gs) ?? []);
  const entries = [checkedTerms(option, given)].flat().flatMap(split);
  return entries
    .flatMap((entry) => parseTerms(scope.has(entry) ? entry : entry.trim(), scope))
    .map((term) =>
      term.map(({ kind, expression, label }) => {
        if (kind !== "poly" && expression.kind === "column") return expression.name;
        throw new UsageError(
          "bad-option",
          `${option} takes plain columns, not ${label}. Add that as a column of its own.`,
        );
      }),
    );
}
