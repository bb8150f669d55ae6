// A result in the forms that the R and Python packages hand on, so that neither computes or formats a figure.
import { formatHtml } from "../report/html.js";
import { withoutRows } from "../report/saved-rows.js";
import { formatText } from "../report/text.js";
import { type TidyRow, tidy } from "../report/tidy.js";
import type { FitResult } from "../result.js";

export interface Answer {
  /** The result as the command saves it. */
  json: string;
  text: string;
  html: string;
  /** A name for each effect. With several outcomes it starts with the outcome. */
  terms: string[];
  /** Null where the result does not hold it, as between the effects on different outcomes. */
  covariance: (number | null)[][];
  /** By column, one entry for each effect. */
  tidy: Record<string, unknown[]>;
  glance: Record<string, string | number | boolean>;
  /** With the option `save`: by outcome, one for each row of the table. */
  fitted?: Record<string, unknown>;
  residuals?: Record<string, unknown>;
}

export function answerOf(result: FitResult): Answer {
  const fits = result.outcomes ?? [result];
  const effects = fits.flatMap((fit) => fit.effects.map((effect, at) => ({ fit, effect, at })));
  const rows = tidy(fits);
  const columns = [...new Set(rows.flatMap(Object.keys))].filter((name) => name !== "model") as (keyof TidyRow)[];
  const byOutcome = (field: "fitted" | "residuals") =>
    fits[0][field] && Object.fromEntries(fits.map((fit) => [fit.outcome, fit[field]]));
  return {
    json: JSON.stringify(withoutRows(result)),
    text: formatText(result),
    html: formatHtml(result),
    terms: effects.map(({ fit, effect }) => (fits.length > 1 ? `${fit.outcome}: ${effect.name}` : effect.name)),
    covariance: effects.map((row) =>
      effects.map(({ fit, at }) => (fit === row.fit ? (fit.covariance?.[row.at][at] ?? row.effect.se ** 2) : null)),
    ),
    tidy: Object.fromEntries(columns.map((name) => [name, rows.map((row) => row[name] ?? null)])),
    glance: glance(result),
    fitted: byOutcome("fitted"),
    residuals: byOutcome("residuals"),
  };
}

/** One row about the fit. `vcov.type` and `FE: name` are the names under which modelsummary prints fixest's. */
function glance(result: FitResult): Answer["glance"] {
  const { n, estimator, settings, candidates, selected, clusters, link, absorbed, rSquared, withinRSquared } = result;
  const dimensions = [...Object.keys(clusters), ...(link ? [link.name] : [])];
  return {
    nobs: n,
    estimator,
    ...(result.family && { family: result.family }),
    penalty: settings.penalty,
    variance: settings.variance,
    candidates,
    selected: selected.length,
    ...Object.fromEntries(Object.entries(clusters).map(([name, count]) => [`clusters.${name}`, count])),
    ...(rSquared !== undefined && { "r.squared": rSquared }),
    ...(withinRSquared !== undefined && { "r2.within": withinRSquared }),
    ...(dimensions.length > 0 && { "vcov.type": `by: ${dimensions.join(" & ")}` }),
    ...Object.fromEntries(Object.keys(absorbed).map((name) => [`FE: ${name}`, "X"])),
  };
}
