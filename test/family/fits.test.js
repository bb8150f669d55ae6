import { describe, expect, test } from "vitest";
import { doubleSelection, fit } from "../../dist/index.js";
import { simulateSample } from "../../dist/simulate.js";
import { expectClose } from "../support/close.js";
import { generator, range } from "../support/random.js";
import { codesOf, fits, inference, PLAIN, table } from "./fixture.js";

const MODELS = {
  counts: { family: "poisson", y: "count", absorb: "firm,year,place", offset: "log(exposure)", cluster: "firm" },
  amounts: { family: "poisson", y: "amount", d: "d + d2", weights: "w", cluster: "firm,place" },
  trends: { family: "poisson", y: "count", absorb: "place[year],firm", cluster: "firm" },
  choices: { family: "logit", y: "choice", absorb: "firm,year", cluster: "firm" },
  shares: { family: "logit", y: "share", offset: "d2", cluster: "place" },
};
const fitOf = (name, more) => fit(table, { d: "d", controls: "x1 + x2", ...PLAIN, ...MODELS[name], ...more });

describe("as fixest", () => {
  test.each(Object.keys(MODELS))("%s: estimates, errors, coefficients and fitted means", (name) => {
    const { n, coefficients, se, fitted } = fits[name];
    const result = fitOf(name, { coefficients: true, save: true });
    expect(result).toMatchObject({ n, converged: true, family: MODELS[name].family });
    for (const effect of result.effects) {
      const estimate = coefficients[effect.name];
      const ratio = { estimate: Math.exp(estimate), ci: effect.ci.map(Math.exp) };
      expectClose(effect, { estimate, se: se[effect.name], ratio }, 1e-6);
    }
    const { d: _d, d2: _d2, ...controls } = coefficients;
    expectClose(result.coefficients, controls, 1e-6);
    expectClose(result.fitted, fitted, 1e-6);
    const residuals = fitted.map((mean, row) => (mean === null ? null : table[MODELS[name].y][row] - mean));
    expectClose(result.residuals, residuals, 1e-6, { floor: Math.max(...fitted) });
  });

  test.each(["counts", "choices"])("%s: the likelihood and the deviance", (name) => {
    expectClose(fitOf(name), { logPseudoLikelihood: fits[name].logLik, deviance: fits[name].deviance }, 1e-9);
  });
});

test("with one dummy, the ratio is that of the two groups' means or odds, to the last digits", () => {
  const d = range(400, (row) => row % 2);
  for (const size of [1e-30, 1, 1e30]) {
    const y = d.map((treated, row) => size * (treated ? 3 : 1) * (row % 4 < 2 ? 0.5 : 1.5));
    const result = doubleSelection({ y, d }, { family: "poisson" });
    expectClose(result.effects[0].ratio.estimate, 3, 1e-13);
  }
  const y = d.map((treated, row) => Number(row % 20 < (treated ? 18 : 4)));
  const result = doubleSelection({ y, d }, { family: "logit" });
  const logPseudoLikelihood = 200 * [0.9, 0.1, 0.2, 0.8].reduce((sum, p) => sum + p * Math.log(p), 0);
  expectClose(result, { effects: [{ ratio: { estimate: 36 } }], logPseudoLikelihood }, 1e-13);
});

test("a row whose working outcome is huge leaves the score at zero, wherever it stands", () => {
  const random = generator(3);
  const d = [-300, ...range(4000, random.normal)];
  const y = d.map((value, row) => (row === 0 ? 1 : Math.exp(0.5 * value) * 2 * random.uniform()));
  const [first, last] = [(column) => column, (column) => column.toReversed()].map((order) =>
    fit({ y: order(y), d: order(d) }, { y: "y", d: "d", family: "poisson", ...PLAIN, save: true }),
  );
  expect(first.fitted[0]).toBeLessThan(1e-40);
  expect(Math.abs(first.residuals.reduce((sum, gap, row) => sum + gap * d[row], 0))).toBeLessThan(1e-5);
  expectClose(inference(first), inference(last), 1e-9);
});

test.each([
  ["poisson", 2],
  ["logit", 1],
])("%s selects %i times on the working problem of the fit before, and then refits", (family, passes) => {
  const { y, d, i, j, ...x } = simulateSample({ design: family, n: 16, dim: 25 });
  const clusters = { i, j };
  const refit = (names) =>
    fit(
      { y, d, i, j, ...x },
      {
        y: "y",
        d: "d",
        cluster: "i,j",
        ...(names.length > 0 && { controls: names }),
        family,
        penalty: "none",
        save: true,
      },
    );
  let selected = [];
  for (let pass = 0; pass < passes; pass++) {
    const { fitted } = refit(selected);
    const weights = fitted.map((mean) => (family === "logit" ? mean * (1 - mean) : mean));
    const z = fitted.map(
      (mean, row) => Math.log(family === "logit" ? mean / (1 - mean) : mean) + (y[row] - mean) / weights[row],
    );
    ({ selected } = doubleSelection({ y: z, d, x, clusters, weights }));
  }
  const result = doubleSelection({ y, d, x, clusters }, { family });
  expect(selected.length).toBeGreaterThan(2);
  expect(result).toMatchObject({ selected, candidates: 24, weighted: false });
  expect(result).not.toHaveProperty("allControls");
  expectClose(inference(result), inference(refit(selected)), 1e-8);
});

test("the linear model subtracts an offset, and its fitted values hold it", () => {
  const model = { d: "d", controls: "x1 + x2", cluster: "firm", save: true };
  const [offset, subtracted] = [{ y: "share", offset: "d2" }, { y: "I(share - d2)" }].map((part) =>
    fit(table, { ...model, ...part }),
  );
  expectClose(inference(offset), inference(subtracted), 1e-12);
  expectClose(
    offset.fitted,
    subtracted.fitted.map((value, row) => value + table.d2[row]),
    1e-12,
    { floor: 1 },
  );
  expect(offset.offset).toBe("d2");
  expect(offset).not.toHaveProperty("family");
});

test("incidental parameters are warned of under logit, and under Poisson from three effects on", () => {
  const warns = (name, more) => codesOf(fitOf(name, more)).includes("incidental-parameters");
  expect([warns("choices"), warns("counts"), warns("trends"), warns("shares")]).toEqual([true, true, false, false]);
  const halves = { ...table, half: table.year.map((year) => year % 2) };
  expect(codesOf(fit(halves, { family: "logit", y: "choice", d: "d", absorb: "half" }))).toEqual([]);
});

test("a ratio that overflows is left out, with a warning", () => {
  const result = fitOf("amounts", { d: "I(d / 10000)" });
  expect(result.effects[0]).not.toHaveProperty("ratio");
  expect(codesOf(result)).toContain("no-ratio");
});

test.each([
  [{ y: "x1" }, /x1 is negative in \d+ rows\. The first is -[\d.]+, at row \d+/],
  [{ family: "logit" }, /amount is not between 0 and 1 in \d+ rows/],
  [{ y: "I(0 * count)", offset: "d2" }, /is 0 in every row/],
  [{ y: "exp(d - x1)", d: "d" }, /fit the outcome .* exactly/],
  [{ offset: "x1 + x2" }, /offset must be one numeric term/],
  [{ offset: "I(1000 * exposure)" }, /offset is a logarithm/],
  [{ instruments: "exposure", d: "d" }, /poisson with instruments is not supported/],
  [{ crossFit: 2, variance: undefined }, /poisson with cross-fitting is not supported/],
  [{ bootstrap: 99 }, /poisson with the bootstrap is not supported/],
  [{ standardize: false }, /standardize turned off is not supported/],
  [{ variance: "paper" }, /the variance paper is not supported/],
  ...["paper", "cv", "cv-1se", 3].map((penalty) => [{ penalty }, /Use one of thorough, auto, plugin, none/]),
  [{ family: "probit" }, /family/],
])("%j is refused", (more, message) => {
  expect(() => fitOf("amounts", more)).toThrow(message);
});

test("levels whose means multiply to less than a double can hold still give the estimate", async () => {
  const rows = Array.from({ length: 144 }, (_, row) => ({
    a: row % 12,
    b: Math.floor(row / 12),
    d: Math.sin(row * row),
  }));
  const size = (level) => (level === 0 ? 1e-200 : 1);
  // The two tiny levels weigh nothing, so the fit without them is the reference.
  const table = rows.map((one, row) => ({
    ...one,
    y: Math.exp(one.d + Math.cos(row ** 3)) * size(one.a) * size(one.b),
  }));
  const model = {
    family: "poisson",
    y: "y",
    d: "d",
    absorb: ["a", "b"],
    cluster: "a",
    penalty: "none",
    variance: "cgm",
  };
  const others = table.filter(({ a, b }) => a > 0 && b > 0);
  const [all, without] = [await fit(table, model), await fit(others, model)];
  expect(all.effects[0].estimate).toBeCloseTo(without.effects[0].estimate, 8);
});
