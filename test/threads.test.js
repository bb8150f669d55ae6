import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { DataError, doubleSelection, fit, lasso, lassoPath, UsageError } from "../dist/index.js";
import { doubleSelectionAsync, fitAsync, lassoAsync, lassoPathAsync, usableThreads } from "../dist/threads.js";
import { panel } from "./engine/panel.js";

// Large enough that the helpers have started while there is still work to share.
const table = panel({ rows: 40_000, columns: 24 });
const model = { y: "y", d: "d", controls: "(.)^2 + factor(year):x1", absorb: "year", cluster: "firm,year" };

describe("any number of threads gives the synchronous result, bit for bit", () => {
  test.each([
    {},
    { penalty: "auto", variance: "jackknife" },
    { penalty: "cv", controls: "(x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8)^2" },
    { penalty: "none", controls: ".", absorb: "firm,year" },
  ])("fit with %j", async (options) => {
    const expected = fit(table, { ...model, ...options });
    for (const threads of [1, 2, 3])
      expect(await fitAsync(table, { ...model, ...options }, { threads })).toEqual(expected);
  });

  test("arrays", async () => {
    const { y, d, firm, year, ...x } = table;
    const run = { threads: 2 };
    expect(await doubleSelectionAsync({ y, d, x, clusters: [firm, year] }, {}, run)).toEqual(
      doubleSelection({ y, d, x, clusters: [firm, year] }),
    );
    expect(await lassoAsync({ y, x }, { penalty: "cv" }, run)).toEqual(lasso({ y, x }, { penalty: "cv" }));
    expect(await lassoPathAsync({ y, x }, { count: 10 }, run)).toEqual(lassoPath({ y, x }, { count: 10 }));
  });

  test("the command", () => {
    const run = (...flags) =>
      spawnSync(
        process.execPath,
        [
          "dist/cli.js",
          "fit",
          "examples/sales.csv",
          "--y",
          "sales",
          "--d",
          "price",
          "--controls",
          "(.)^2",
          "--cluster",
          "store",
          "--format",
          "json",
          ...flags,
        ],
        { encoding: "utf8" },
      );
    expect(JSON.parse(run("--threads", "2").stdout)).toEqual(JSON.parse(run().stdout));
    expect(run("--threads", "0")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("threads must be a whole number"),
    });
  });
});

test("progress goes through the stages in order, and never back within one", async () => {
  const reports = [];
  await fitAsync(table, model, { onProgress: (progress) => reports.push(progress) });
  const stages = ["preparing", "selecting", "estimating"];
  expect([...new Set(reports.map(({ stage }) => stage))]).toEqual(stages);
  const positions = reports.map(({ stage, fraction }) => stages.indexOf(stage) + fraction);
  expect(positions).toEqual(positions.toSorted((a, b) => a - b));
  expect(positions.at(-1)).toBe(3);
});

test("the default penalty reports the end of selecting only after its lower lassos", async () => {
  const fractions = [];
  const onProgress = ({ stage, fraction }) => stage === "selecting" && fractions.push(fraction);
  await fitAsync(table, { ...model, penalty: "thorough" }, { onProgress });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.indexOf(1)).toBe(fractions.length - 1);
  expect(fractions.at(-2)).toBeGreaterThan(0.5);
});

test("a signal aborts a fit under way, or one not yet begun", async () => {
  const controller = new AbortController();
  let reports = 0;
  const onProgress = () => {
    reports++;
    controller.abort();
  };
  await expect(fitAsync(table, model, { signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: "AbortError",
  });
  await expect(fitAsync(table, model, { signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: "AbortError",
  });
  expect(reports).toBe(1);
});

test("errors keep their class and code across threads", async () => {
  const constant = fitAsync({ y: [1, 2, 4, 3], d: [1, 1, 1, 1] }, { y: "y", d: "d" });
  await expect(constant).rejects.toBeInstanceOf(DataError);
  await expect(constant).rejects.toMatchObject({ code: "constant-treatment" });
  await expect(fitAsync(table, model, { thread: 2 })).rejects.toThrow('Did you mean "threads"?');
  await expect(doubleSelectionAsync({ y: [1, 2], d: () => 1 })).rejects.toBeInstanceOf(UsageError);
});

test("no worker outlives its call", () => {
  const script = `import { fitAsync } from "./dist/threads.js";
    console.log((await fitAsync({ y: [1, 2, 4, 3, 7], d: [1, 3, 2, 5, 4] }, { y: "y", d: "d" }, { threads: 2 })).n);`;
  const run = spawnSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8", timeout: 60_000 });
  expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining("5") });
});

test("without shared memory there is one thread", async () => {
  globalThis.crossOriginIsolated = false;
  try {
    expect(await usableThreads(4)).toBe(1);
  } finally {
    delete globalThis.crossOriginIsolated;
  }
  expect(await usableThreads(4)).toBe(4);
});
