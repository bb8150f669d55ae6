import { expect, test } from "vitest";
import {
  formatCsv,
  formatLatex,
  formatMarkdown,
  formatText,
  htmlReport,
  parseResult,
  plotData,
  tidy,
} from "../../bindings/report/index.ts";
import { expectClose } from "../support/close.js";
import { ask, MODEL, table } from "./fixture.js";
import { fromFixest } from "./models-fixture.js";

const model = {
  d: "d + d3",
  instruments: "z1 + z2 + judge",
  absorb: "town",
  test: ["d - d3", "d, d3 = 1"],
  coefficients: true,
};
const result = ask({ ...model, y: ["y", "d2"], penalty: "none" }, fromFixest.columns);

test.each([formatMarkdown, formatLatex, formatCsv])("several outcomes are their results side by side: %o", (format) => {
  expect(format(parseResult(JSON.stringify(result)), { labels: ["A", "B"] })).toBe(
    format(result.outcomes, { labels: ["A", "B"] }),
  );
});

test("the summary, the table and tidy data show the tests, first stages, coefficients and R²", () => {
  const [first] = result.outcomes;
  const { tests, instruments, coefficients, withinRSquared } = first;
  for (const text of [formatText(first), formatText(result)]) {
    for (const part of ["d - d3", "d, d3 = 1", "Within R-squared", "x2", "have no errors"])
      expect(text.replaceAll("\n", " ")).toContain(part);
    expect(text).not.toContain("Anderson");
  }
  expect(formatText(result)).toMatch(
    new RegExp(`Conditional F, d3 +${instruments.conditional.d3.statistic.toFixed(2)}`),
  );
  expect(tidy(result)[1]).toMatchObject({
    "test.1.std.error": tests[0].se,
    "test.2.p.value": tests[1].pValue,
    "first.stage.statistic": instruments.conditional.d3.statistic,
    "coefficient.x2": coefficients.x2,
    "within.r.squared": withinRSquared,
  });
});

test("each outcome has its own plots", async () => {
  const both = { ...MODEL, y: ["y", "d2"] };
  const options = { factors: [1, 2] };
  const plots = plotData(table, both, options);
  expectClose(plots.outcomes[1], plotData(table, { ...MODEL, y: "d2" }, options), 1e-9);
  expect((await htmlReport(ask(both), { plots })).match(/The estimate as the penalty varies<\/h/g)).toHaveLength(2);
});

test("a damaged outcome or test in a saved result is found", () => {
  const damaged = (change) => () => parseResult(JSON.stringify({ ...result, ...change }));
  expect(damaged({ outcomes: [{ ...result.outcomes[0], n: "many" }] })).toThrow(/Outcome 1.*n is not a number/);
  expect(damaged({ tests: [{ ...result.tests[0], se: null }] })).toThrow(/tests\[0\].se/);
});
