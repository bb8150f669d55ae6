// Results that commit 5026663 saved, with what it printed of them.
import { expect, test } from "vitest";
import { formatCsv, formatLatex, formatText, htmlReport, parseResult } from "../../bindings/report/index.ts";
import fits from "./fixtures/version-1.json";

test.each(fits)("a result of fit $flags opens whole, and prints as it did", async ({ result, printed }) => {
  const opened = parseResult(JSON.stringify(result));
  expect(opened).toEqual(result);
  expect([formatText(opened), formatCsv(opened)]).toEqual([printed.text, printed.csv]);
  // The table is laid out otherwise, with the same figures.
  const figures = (latex) =>
    latex
      .slice(latex.indexOf("\\midrule"))
      .replace(/\\phantom\{.*?\}/g, "")
      .match(/-?\d+[.,]?\d*(?![\d.]*em)/g);
  expect(figures(formatLatex(opened))).toEqual(figures(printed.latex));
  expect(await htmlReport(opened)).not.toMatch(/undefined|NaN/);
});
