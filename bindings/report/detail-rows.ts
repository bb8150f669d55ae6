// The rows that tests, the controls' coefficients and R² add to the side-by-side table.
import type { FitResult } from "../result.js";
import { formatInterval, formatLike, stars } from "./figures.js";
import { distinct, type Row, row } from "./grid-rows.js";
import { formatP } from "./numbers.js";
import type { Style } from "./table-options.js";

const figure = (text: string | false | undefined) => text && { figure: text };

/** A linear combination is shown as an effect is, and a joint test by its F. */
export function hypothesisRows(results: readonly FitResult[], style: Style): Row[] {
  const hypotheses = distinct(results.flatMap(({ tests = [] }) => tests.map(({ hypothesis }) => hypothesis)));
  return hypotheses.flatMap((text) => {
    const tests = results.map((result) => result.tests?.find(({ hypothesis }) => hypothesis === text));
    const singles = tests.map((test) =>
      test?.estimate === undefined ? undefined : { ...test, format: formatLike(test.se, style.decimals) },
    );
    const joints = tests.map((test) => (test?.estimate === undefined ? test : undefined));
    const label = style.nameOf(text);
    return [
      ...row(label, singles, (one) => figure(one && one.format(one.estimate) + (style.stars ? stars(one.pValue) : ""))),
      ...row("", singles, (one) => figure(style.errors && one && `(${one.format(one.se)})`)),
      ...row("", singles, (one) => figure(style.intervals && one && formatInterval(one.ci, one.format))),
      ...row(`F of ${label}`, joints, (one) => one && (figure(one.statistic?.toFixed(2)) || "not available")),
      ...row(`p-value of ${label}`, tests, (one) => figure(typeof one?.pValue === "number" && formatP(one.pValue))),
    ];
  });
}

export function coefficientRows(results: readonly FitResult[], { decimals, nameOf }: Style): Row[] {
  const all = results.map(({ coefficients = {} }) => new Map(Object.entries(coefficients)));
  return distinct(all.flatMap((coefficients) => [...coefficients.keys()])).flatMap((name) =>
    row(nameOf(name), all, (coefficients) => {
      const value = coefficients.get(name);
      return typeof value === "number" && { figure: formatLike(Math.abs(value) || 1, decimals)(value) };
    }),
  );
}

export function rSquaredRows(results: readonly FitResult[]): Row[] {
  return [
    ...row("R-squared", results, ({ rSquared }) => figure(rSquared?.toFixed(3))),
    ...row("Within R-squared", results, ({ withinRSquared }) => figure(withinRSquared?.toFixed(3))),
  ];
}
