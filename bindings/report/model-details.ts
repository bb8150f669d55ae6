// How the tests, the controls' coefficients and R² are shown, in a summary, a table and tidy data.
import type { FitResult, HypothesisTest } from "../result.js";
import { interval } from "./facts.js";
import { formatLevel, formatNumber, formatP } from "./numbers.js";

export const WHY_NO_ERRORS =
  "The controls' coefficients have no errors: the method protects only the treatments' effects from mistakes in selection.";

function statisticOf(test: HypothesisTest): string {
  if (test.estimate !== undefined) return `${test.df === null ? "z" : "t"} = ${test.statistic.toFixed(2)}`;
  if (test.statistic === null) return "not available";
  const [count, df] = test.df;
  return `F(${count}, ${df === null ? "inf" : Number(df.toFixed(1))}) = ${formatNumber(test.statistic)}`;
}

/** One row for each hypothesis, header first. Empty if there is none. */
export function testCells({ tests = [], settings }: FitResult): string[][] {
  const rows = tests.map((test) => {
    const figures = [statisticOf(test), test.pValue === null ? "" : formatP(test.pValue)];
    if (test.estimate === undefined) return [test.hypothesis, "", "", ...figures, ""];
    return [test.hypothesis, formatNumber(test.estimate), formatNumber(test.se), ...figures, interval(test.ci)];
  });
  const head = ["Test", "Estimate", "Std. error", "Statistic", "p", `${formatLevel(settings.level)} interval`];
  return rows.length > 0 ? [head, ...rows] : [];
}

/** The same for the controls' coefficients. */
export function coefficientCells({ coefficients = {} }: FitResult): string[][] {
  const rows = Object.entries(coefficients).map(([name, value]) => [
    name,
    value === null ? "omitted" : formatNumber(value),
  ]);
  return rows.length > 0 ? [["Control", "Coefficient"], ...rows] : [];
}

/** They are the same in each of a result's rows. */
export interface DetailColumns {
  "r.squared"?: number;
  "within.r.squared"?: number;
  /** Such as `test.1.p.value`, for the first hypothesis. */
  [part: `test.${string}`]: string | number | null;
  [control: `coefficient.${string}`]: number | null;
}

export function detailColumns({ tests = [], coefficients = {}, rSquared, withinRSquared }: FitResult): DetailColumns {
  const ofTests = tests.flatMap((test, at) => {
    const own =
      test.estimate === undefined
        ? { "num.df": test.df[0], "den.df": test.df[1] }
        : {
            estimate: test.estimate,
            "std.error": test.se,
            "conf.low": test.ci[0],
            "conf.high": test.ci[1],
            df: test.df,
          };
    const parts = { hypothesis: test.hypothesis, ...own, statistic: test.statistic, "p.value": test.pValue };
    return Object.entries(parts).map(([part, value]) => [`test.${at + 1}.${part}`, value]);
  });
  return {
    ...(rSquared !== undefined && { "r.squared": rSquared }),
    ...(withinRSquared !== undefined && { "within.r.squared": withinRSquared }),
    ...Object.fromEntries(ofTests),
    ...Object.fromEntries(Object.entries(coefficients).map(([name, value]) => [`coefficient.${name}`, value])),
  };
}
