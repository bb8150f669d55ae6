// What Poisson, logit and an offset add to a report.
import { FAMILIES } from "../family/table.js";
import type { FitResult } from "../result.js";
import { formatLevel, formatNumber } from "./numbers.js";

export function familyLabel({ family }: FitResult): string | undefined {
  return family && FAMILIES[family].label;
}

/** What the exponential of an effect is called. */
export function ratioLabel({ family }: FitResult): string | undefined {
  return family && FAMILIES[family].likelihood?.ratio;
}

/** The table of ratios, header first. Empty for the linear model. */
export function ratioCells(result: FitResult): string[][] {
  const rows = result.effects.flatMap(({ name, ratio }) => {
    if (!ratio) return [];
    const [estimate, low, high] = [ratio.estimate, ...ratio.ci].map(ratioFormat(ratio.ci));
    return [[name, estimate, `[${low}, ${high}]`]];
  });
  const label = ratioLabel(result);
  return label && rows.length > 0 ? [["", label, `${formatLevel(result.settings.level)} interval`], ...rows] : [];
}

/** A ratio near one needs more decimals than its size suggests: enough to tell the ends of its interval apart. */
export function ratioFormat([low, high]: readonly [number, number]): (value: number) => string {
  const decimals = Math.min(12, Math.ceil(-Math.log10(high - low)) + 1);
  return (value) => (decimals > 3 && value > 0.5 && value < 2 ? value.toFixed(decimals) : formatNumber(value));
}

export function formatLikelihood(value: number | undefined): string {
  return value === undefined ? "" : Math.abs(value) < 1e3 ? formatNumber(value) : value.toFixed(1);
}

export function familyFacts({ offset, logPseudoLikelihood, deviance }: FitResult): [string, string][] {
  return [
    ["Offset", offset ?? ""],
    ["Log pseudo-likelihood", formatLikelihood(logPseudoLikelihood)],
    ["Deviance", formatLikelihood(deviance)],
  ];
}
