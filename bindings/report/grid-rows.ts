// The blocks of rows in the side-by-side table.
import { grouped } from "../errors.js";
import type { Effect, FitResult, JointTest } from "../result.js";
import { VARIANCES } from "../variance/table.js";
import { familyLabel, formatLikelihood, ratioFormat, ratioLabel } from "./family.js";
import { formatInterval, formatLike, stars } from "./figures.js";
import { describeLink } from "./link.js";
import { selects } from "./models.js";
import { formatLevel, formatP } from "./numbers.js";
import { effectiveCounts, formatSpan, withAllControls } from "./reliability.js";
import type { Style } from "./table-options.js";

/** Text may come from the user and is always escaped. A figure is ours, and is typeset as mathematics. */
export type Cell = string | { figure: string };
export type Row = [label: string, ...cells: Cell[]];

const ESTIMATORS: Record<FitResult["estimator"], string> = {
  "double-selection": "double selection",
  "instrumental-variables": "IV",
  "cross-fitting": "cross-fitting",
};
const UNAVAILABLE = "not available";

export function distinct(names: readonly string[]): string[] {
  return [...new Set(names)];
}

/** One row, or none if no item has anything to put in it. */
export function row<Item>(
  label: string,
  items: readonly Item[],
  cell: (item: Item) => Cell | undefined | false,
): Row[] {
  const cells = items.map((item) => cell(item) || "");
  return cells.some((each) => each !== "") ? [[label, ...cells]] : [];
}

export function effectRows(results: readonly FitResult[], style: Style): Row[] {
  const kinds = distinct(results.flatMap((result) => ratioLabel(result) ?? []));
  const ratios = kinds.length === 1 ? kinds[0].toLowerCase() : "ratio";
  const ratioFormatOf = ({ ci }: NonNullable<Effect["ratio"]>): ((value: number) => string) =>
    style.decimals === undefined ? ratioFormat(ci) : formatLike(1, style.decimals);
  return distinct(results.flatMap(({ effects }) => effects.map(({ name }) => name))).flatMap((term) => {
    const effects = results.map((result) => result.effects.find(({ name }) => name === term));
    const line = (
      label: string,
      write: (effect: Effect, format: (value: number) => string) => string | false | undefined,
    ) =>
      row(label, effects, (effect) => {
        const figure = effect && write(effect, formatLike(effect.se, style.decimals));
        return figure && { figure };
      });
    return [
      ...line(style.nameOf(term), ({ estimate, pValue }, f) => f(estimate) + (style.stars ? stars(pValue) : "")),
      ...line("", ({ se }, f) => style.errors && `(${f(se)})`),
      ...line("", ({ ci }, f) => style.intervals && formatInterval(ci, f)),
      ...line(
        `${style.nameOf(term)}, simultaneous`,
        ({ simultaneousCi: ci }, f) => style.intervals && ci && formatInterval(ci, f),
      ),
      ...line(`${style.nameOf(term)}, ${ratios}`, ({ ratio }) => ratio && ratioFormatOf(ratio)(ratio.estimate)),
      ...line("", ({ ratio }) => style.intervals && ratio && formatInterval(ratio.ci, ratioFormatOf(ratio))),
      ...line(`${style.nameOf(term)}, bootstrap p`, ({ bootstrap }) => bootstrap && formatP(bootstrap.pValue)),
      ...line(
        `${style.nameOf(term)}, bootstrap`,
        ({ bootstrap }, f) => style.intervals && bootstrap && formatInterval(bootstrap.ci, f),
      ),
    ];
  });
}

export function testRows(results: readonly FitResult[], { decimals, nameOf }: Style): Row[] {
  const testCell = (test: JointTest | null | undefined, write: (test: JointTest) => string): Cell | undefined =>
    test === null ? UNAVAILABLE : test && { figure: write(test) };
  const statistic = (test: JointTest): string => test.statistic.toFixed(2);
  return [
    ...row("Base level", results, ({ baseLevels = {} }) =>
      Object.entries(baseLevels)
        .map(([factor, level]) => nameOf(`${factor}=${level}`))
        .join(", "),
    ),
    ...row("Joint F", results, ({ jointTest }) => testCell(jointTest, statistic)),
    ...row("Joint p-value", results, ({ jointTest }) => testCell(jointTest, ({ pValue }) => formatP(pValue))),
    ...row("Instruments used", results, ({ instruments: iv }) => iv && share(iv.used.length, iv.candidates)),
    ...row("First-stage F", results, ({ instruments: iv }) => !iv?.conditional && testCell(iv?.firstStage, statistic)),
    ...distinct(results.flatMap(({ instruments }) => Object.keys(instruments?.conditional ?? {}))).flatMap((name) =>
      row(`Conditional F, ${nameOf(name)}`, results, ({ instruments: iv }) =>
        testCell(iv?.conditional?.[name], statistic),
      ),
    ),
    ...row("Anderson–Rubin set", results, ({ instruments, effects }) => {
      const set = instruments?.andersonRubin;
      if (!set) return set === null && !instruments?.conditional && UNAVAILABLE;
      const pieces = set.map((piece) => formatInterval(piece, formatLike(effects[0].se, decimals)));
      return set.length === 0 ? "empty" : { figure: pieces.join(" ∪ ") };
    }),
  ];
}

function share(count: number, of: number): string {
  return `${grouped(count)} of ${grouped(of)}`;
}

export function sampleRows(results: readonly FitResult[], { nameOf }: Style): Row[] {
  const countRows = (field: "clusters" | "absorbed", label: string): Row[] => {
    const counts = results.map((result) => new Map(Object.entries(result[field])));
    return distinct(counts.flatMap((each) => [...each.keys()])).flatMap((name) =>
      row(`${label}: ${nameOf(name)}`, counts, (each) => each.has(name) && grouped(each.get(name) ?? 0)),
    );
  };
  return [
    ...row("Observations", results, ({ n }) => grouped(n)),
    ...row("Separated rows dropped", results, ({ dropped: { rows } }) => !!rows.separated && grouped(rows.separated)),
    ...countRows("clusters", "Clusters"),
    ...row("Dependence", results, ({ link }) => link && describeLink(link)),
    ...countRows("absorbed", "Fixed effects"),
    ...row("Weighted", results, ({ weighted }) => weighted && "yes"),
    ...row("Frequency weights", results, ({ frequencyWeights }) => frequencyWeights && nameOf(frequencyWeights)),
    ...row(
      "Controls selected",
      results,
      ({ selected, candidates }) => candidates > 0 && share(selected.length, candidates),
    ),
    ...row("Controls always in", results, ({ kept }) => kept.length > 0 && grouped(kept.length)),
  ];
}

/** With several treatments, a count is the range over them. */
export function reliabilityRows(results: readonly FitResult[], { decimals, nameOf }: Style): Row[] {
  const counts = results.map((result) => result.effects.map((effect) => effectiveCounts(result, effect, nameOf)));
  const labels = distinct(counts.flat().flatMap((each) => [...each.keys()]));
  const terms = distinct(results.flatMap(({ allControls }) => allControls?.effects.map(({ name }) => name) ?? []));
  const allControlsRows = (term: string): Row[] => {
    const fits = results.map((result) => withAllControls(result, term));
    const label = `${nameOf(term)}, all controls`;
    return [
      ...row(label, fits, (fit) => fit && { figure: formatLike(fit.se, decimals)(fit.estimate) }),
      ...row("", fits, (fit) => fit && { figure: `(${formatLike(fit.se, decimals)(fit.se)})` }),
    ];
  };
  return [
    ...row(
      "Degrees of freedom",
      results,
      ({ effects }) => labels.length > 0 && formatSpan(effects.map(({ df }) => df)),
    ),
    ...labels.flatMap((label) => row(label, counts, (each) => formatSpan(each.map((count) => count.get(label))))),
    ...terms.flatMap(allControlsRows),
    ...row("All controls entered", results, ({ allControls }) => allControls?.used && "yes"),
  ];
}

export function methodRows(results: readonly FitResult[], showsLevel: boolean): Row[] {
  return [
    ...row("Family", results, (result) => results.some(familyLabel) && (familyLabel(result) ?? "linear")),
    ...row("Offset", results, ({ offset }) => offset),
    ...row(
      "Log pseudo-likelihood",
      results,
      ({ logPseudoLikelihood: value }) => value !== undefined && { figure: formatLikelihood(value) },
    ),
    ...row("Estimator", results, (result) => {
      if (result.estimator !== "double-selection" || selects(result)) return ESTIMATORS[result.estimator];
      return result.family ? "pseudo-likelihood" : "least squares";
    }),
    ...row(
      "Folds, repeats",
      results,
      ({ crossFit, settings }) => crossFit && `${settings.crossFit}, ${settings.repeats}`,
    ),
    ...row("Penalty", results, (result) => {
      const { penalty, penaltyFactor } = result.settings;
      if (!selects(result)) return "none";
      return penaltyFactor === 1 ? `${penalty}` : `${penalty} times ${penaltyFactor}`;
    }),
    ...row("Variance", results, ({ settings: { variance, adjust } }) =>
      VARIANCES[variance].isAdjustable && adjust !== "min" ? `${variance} (${adjust})` : variance,
    ),
    ...row("Interval level", results, ({ settings }) => showsLevel && formatLevel(settings.level)),
  ];
}
