import { describe, expect, test } from "vitest";
import { DataError, fit, LimitError, UsageError } from "../../bindings/index.ts";
import { formatSimulation, simulate, simulateAsync, simulateSample } from "../../bindings/simulate/index.ts";
import { mean, standardDeviation } from "./moments.js";

const inside = ([low, high], value = 0.5) => (low === null || low <= value) && (high === null || value <= high);

/** What a user gets by fitting each saved sample. */
function refit(design, method, model, reps) {
  return Array.from({ length: reps }, (_, at) =>
    fit(simulateSample(design, at + 1), {
      ...{ y: "y", d: "d", controls: ".", cluster: ["i", "j"], seed: design.seed + at + 1 },
      ...method,
      ...model,
    }),
  );
}

describe("the figures are those of fitting each sample", () => {
  test.each([
    { name: "defaults" },
    { name: "the paper's procedure", method: { penalty: "cv", variance: "paper", folds: 4 } },
    { name: "a numeric penalty", design: { design: "confounded" }, method: { penalty: 15, variance: "cgm" } },
    { name: "absorbed, with singletons", design: { unbalanced: true, absorb: true }, model: { absorb: ["i", "j"] } },
  ])("$name", ({ design: own, method, model }) => {
    const design = { n: 14, m: 9, dim: 12, seed: 4, ...own };
    const result = simulate({ ...design, ...method, level: 0.6, reps: 25 });
    const fits = refit(design, { ...method, level: 0.6 }, model, 25);
    const effects = fits.map(({ effects }) => effects[0]);
    const estimates = effects.map(({ estimate }) => estimate);
    const share = (pick) => mean(effects.map((effect) => Number(inside(pick(effect).ci))));
    const near = (value) => expect.closeTo(value, 9);
    const twoWay = share((effect) => effect);
    expect(result).toMatchObject({
      reps: 25,
      failed: 0,
      mean: near(mean(estimates)),
      bias: near(mean(estimates) - 0.5),
      sd: near(standardDeviation(estimates)),
      rmse: near(Math.sqrt(mean(estimates.map((estimate) => (estimate - 0.5) ** 2)))),
      length: near(mean(effects.map(({ ci }) => ci[1] - ci[0]))),
      selected: near(mean(fits.map(({ selected }) => selected.length))),
      coverage: { zeroWay: share((e) => e.unclustered), oneWay: share((e) => e.byDimension.i), twoWay },
      simulationError: {
        mean: near(standardDeviation(estimates) / 5),
        coverage: { twoWay: near(Math.sqrt((twoWay * (1 - twoWay)) / 24)) },
      },
    });
  });
});

describe("the other estimators", () => {
  const [design, method] = [{ n: 12, dim: 8, seed: 2 }, { level: 0.5 }];
  const share = (fits, holds) => mean(fits.map((result) => Number(holds(result))));

  test("simultaneous coverage needs every treatment's interval to hold", () => {
    const own = { ...design, design: "treatments", treatments: 2 };
    const fits = refit(own, method, { d: "d1 + d2" }, 20);
    const both = ({ effects: [a, b] }) => inside(a.simultaneousCi) && inside(b.simultaneousCi, 0.25);
    expect(simulate({ ...own, ...method, reps: 20 }).coverage.simultaneous).toBe(share(fits, both));
  });

  test.each([1, 0.05])("Anderson–Rubin coverage reads every piece of the set, at first stage %d", (firstStage) => {
    const own = { ...design, design: "instruments", instruments: 2, firstStage };
    const fits = refit(own, method, { instruments: "z1 + z2" }, 20);
    expect(simulate({ ...own, ...method, reps: 20 }).coverage).toMatchObject({
      twoWay: share(fits, ({ effects }) => inside(effects[0].ci)),
      andersonRubin: share(fits, ({ instruments }) => instruments.andersonRubin.some((piece) => inside(piece))),
    });
  });

  test("the design cross-fit cross-fits", () => {
    const own = { ...design, design: "cross-fit" };
    const estimates = refit(own, { crossFit: 5, repeats: 2 }, {}, 4).map(({ effects }) => effects[0].estimate);
    expect(simulate({ ...own, repeats: 2, reps: 4 }).mean).toBeCloseTo(mean(estimates), 9);
  });
});

test("least squares on independent rows has its textbook spread, and each simulation error its own", () => {
  const reps = 1500;
  const result = simulate({ n: 10, dim: 2, omega: 0, penalty: "none", variance: "cgm", reps });
  // d has variance 1 − ρ² given the control, and the mean of an inverse chi-squared is 1 / (df − 2).
  const sd = Math.sqrt(1 / (0.75 * (100 - 2 - 2)));
  expect(Math.abs(result.sd - sd)).toBeLessThan(4 * result.simulationError.sd);
  expect(Math.abs(result.bias)).toBeLessThan(4 * result.simulationError.bias);
  for (const key of ["sd", "rmse"])
    expect(result.simulationError[key] / (sd / Math.sqrt(2 * reps))).toBeCloseTo(1, 0.5);
});

test("two-way intervals hold their level where unclustered ones do not", () => {
  const { coverage } = simulate({ design: "confounded", n: 25, dim: 30, reps: 400 });
  expect(coverage.twoWay).toBeGreaterThan(0.92);
  expect(coverage.zeroWay).toBeLessThan(0.85);
});

test.each(["equal", "equal-treatments", "equal-instruments"])("%s is judged against the effect given", (design) => {
  // Least squares moves with the true effect, and so each interval holds it or not whatever its size.
  const options = { design, confounders: 2, n: 12, dim: 8, penalty: "none", level: 0.6, reps: 20 };
  const [usual, negative] = [0.5, -2].map((effect) => simulate({ ...options, effect }));
  expect(negative).toMatchObject({ truth: -2, coverage: usual.coverage });
  expect(negative.mean).toBeCloseTo(usual.mean - 2.5, 9);
  for (const key of ["bias", "rmse"]) expect(negative[key]).toBeCloseTo(usual[key], 9);
});

test("the settings record the defaults, and a design's own", () => {
  expect(simulate({ design: "few-treated", reps: 2 }).settings).toMatchObject({
    ...{ penalty: "thorough", variance: "jackknife-adjusted" },
    ...{ effect: 0.5, n: 30, m: 20, dim: 101, absorb: true },
  });
});

describe("failed replications", () => {
  const options = { n: 6, dim: 20, unbalanced: true, penalty: "none", variance: "cgm", reps: 40 };

  test("are counted, named and left out of the figures", () => {
    const result = simulate(options);
    const numbers = result.failures.flatMap(({ replications }) => replications);
    const tooSmall = Array.from({ length: 40 }, (_, at) => at + 1).filter(
      (k) => simulateSample(options, k).y.length <= 21,
    );
    expect(tooSmall.length).toBeGreaterThan(3);
    expect(numbers.sort((a, b) => a - b)).toEqual(tooSmall);
    expect(result).toMatchObject({ reps: 40, failed: tooSmall.length, selected: 19 });
    expect(formatSimulation(result)).toContain(`40 replications, ${tooSmall.length} failed`);
  });

  test("are an error when they leave nothing", () => {
    const hopeless = () => simulate({ n: 3, dim: 20, penalty: "none", reps: 5 });
    expect(hopeless).toThrow(DataError);
    expect(hopeless).toThrow(/5 of 5 replications failed.*No degree of freedom/);
  });
});

describe("threads", () => {
  const options = { n: 8, dim: 10, reps: 31, penalty: "cv", folds: 3 };

  test.each([1, 3])("%i give exactly the plain result, and report progress", async (threads) => {
    const fractions = [];
    const result = await simulateAsync(options, { threads, onProgress: ({ fraction }) => fractions.push(fraction) });
    expect(result).toEqual(simulate(options));
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });

  test("stop when aborted", async () => {
    const control = new AbortController();
    const run = { threads: 2, signal: control.signal, onProgress: () => control.abort(new Error("enough")) };
    await expect(simulateAsync({ reps: 1e6 }, run)).rejects.toThrow("enough");
  });

  test("pass on a worker's error with its class", async () => {
    await expect(simulateAsync({ ...options, n: 20, folds: 300 }, { threads: 2 })).rejects.toThrow(UsageError);
  });
});

test("a result survives JSON, and its settings run it again", () => {
  const result = simulate({ design: "many-confounders", confounders: 2, n: 8, dim: 10, reps: 5, seed: 9 });
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  expect(simulate(result.settings)).toEqual(result);
  expect(simulate({ ...result.settings, seed: 10 }).mean).not.toBe(result.mean);
});

test.each([
  [{ rep: 10 }, /Did you mean "reps"/],
  [{ reps: 1 }, /reps must be a whole number from 2/],
  [{ effect: "big" }, /effect must be a number/],
  [{ n: 1 }, /n must be a whole number, 2 or more/],
  [{ dim: 2.5 }, /dim must be/],
  [{ design: "confunded" }, /Did you mean "confounded"/],
  [{ design: "weak" }, /omega 0.1/],
  [{ omega: 0.6 }, /add up to 1 or less/],
  [{ omegaError: [0.1, -0.1] }, /omegaError must be 0 or more/],
  [{ omega: [0.1] }, /one number or two/],
  [{ rho: 1 }, /rho must be between/],
  [{ confounders: 3 }, /belongs to the design many-confounders/],
  [{ design: "many-confounders", dim: 37 }, /need dim 38/],
  [{ penalty: "cv", folds: "i" }, /folds must be a whole number/],
  [{ absorb: ["i"] }, /absorb must be true or false/],
])("%j is refused", (options, message) => {
  expect(() => simulate(options)).toThrow(UsageError);
  expect(() => simulate(options)).toThrow(message);
});

test("a sample past the engine's memory is refused before it is drawn", () => {
  expect(() => simulate({ n: 100_000 })).toThrow(LimitError);
});
