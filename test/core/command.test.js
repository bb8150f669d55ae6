import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "vitest";
import { fit } from "../../bindings/index.ts";
import { expectClose } from "../support/close.js";
import { CLI, ROOT, run, scratchFolder } from "../support/command.js";
import { asCsv, fromR, tables } from "../support/fixtures.js";

const folder = scratchFolder();
const fits = fromR("fits");
const command = (...args) => run(process.execPath, [CLI, ...args], { cwd: folder });

for (const [name, table] of Object.entries(tables)) writeFileSync(join(folder, `${name}.csv`), asCsv(table));

function flagsOf(model) {
  return Object.entries(model).flatMap(([key, value]) => {
    const flag = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (value === false) return [`--no-${flag}`];
    return [`--${flag}`, [value].flat().join(key === "cluster" || key === "absorb" ? "," : " + ")];
  });
}

/** Where a case of make.R names no penalty, it is auto. */
const modelOf = (name) => ({ penalty: "auto", ...fits[name].model });
const fitCase = (name, ...more) => command("fit", `${fits[name].table}.csv`, ...flagsOf(modelOf(name)), ...more);

describe.concurrent("the command", () => {
  test("prints its version", async ({ expect }) => {
    const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    expect(await command("--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  });

  test.for([[[]], [["fit"]], [["simulate"]]])("gives help with an example: %j", async ([words], { expect }) => {
    const { status, stdout, stderr } = await command(...words, "--help");
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(new RegExp(`Examples?:\\s+multiway-lasso ${words[0] ?? ""}`));
  });

  test.for([
    "three effects, weights, keep",
    "another constant and level",
    "a penalty factor",
    "a number, not standardised",
    "cv-1se, rare levels, weights",
    "cv, folds by team",
  ])("prints the library's result as JSON: %s", async (name, { expect }) => {
    const { table, expected } = fits[name];
    const { status, stdout } = await fitCase(name, "--variance", "cgm", "--adjust", "each", "--format", "json");
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toEqual(fit(tables[table], modelOf(name), { variance: "cgm", adjust: "each" }));
    expectClose(JSON.parse(stdout).effects[0].se, expected.inference["cgm each"].se, 1e-8);
  });

  test("gives R's numbers for the defaults", async ({ expect }) => {
    const { table, model, expected } = fromR("defaults").fits["one treatment"];
    const { status, stdout } = await command("fit", `${table}.csv`, ...flagsOf(model), "--format", "json");
    expect(status).toBe(0);
    expectClose(JSON.parse(stdout), { effects: expected.effects, allControls: expected.allControls }, 1e-8);
  });

  test("prints a regression table that holds R's numbers", async ({ expect }) => {
    const { estimate, inference, unclustered, byDimension, selected, penalties } = fits.defaults.expected;
    const { se, ci } = inference.jackknife;
    const { status, stdout } = await fitCase("defaults", "--variance", "jackknife");
    const line = (start) =>
      stdout
        .split("\n")
        .find((text) => text.startsWith(`${start}  `))
        .slice(start.length)
        .trim();
    const numbers = (start) =>
      line(start)
        .match(/-?[\d.]+/g)
        .map(Number);
    expect(status).toBe(0);
    expect(stdout).toMatch(/Estimate +Std\. error +t +p +95% interval/);
    expectClose(numbers("d").toSpliced(2, 2), [estimate, se, ...ci], 1e-3);
    expect(numbers("d")[2]).toBeCloseTo(estimate / se, 2);
    expect(numbers("d")[3]).toBeCloseTo(inference.jackknife.pValue, 3);
    expectClose(numbers("none")[0], unclustered.jackknife.se, 1e-3);
    for (const name of ["firm", "year"]) expectClose(numbers(name)[0], byDimension[name].jackknife.se, 1e-3);
    expect(line("Rows")).toBe("333 used; none dropped");
    expect(line("Clusters")).toBe("firm (22), year (14)");
    expect(line("Penalty")).toContain("auto");
    expect(line("Variance")).toMatch(/jackknife.* 13 degrees/);
    for (const name of selected)
      expect(line(name)).toBe(
        Object.keys(penalties)
          .filter((lasso) => name in penalties[lasso])
          .join(", "),
      );
  });

  test("counts dropped rows, and keeps warnings out of standard output", async ({ expect }) => {
    const { missing, zeroWeight, singleton } = fits["dropped rows"].expected.droppedRows;
    expect((await fitCase("dropped rows")).stdout).toMatch(
      new RegExp(`${missing} with missing.* ${zeroWeight} with zero.* ${singleton} alone`),
    );
    const { status, stdout, stderr } = await fitCase("a nested dimension");
    expect(status).toBe(0);
    expect(stderr).toMatch(/^warning: .*firm.*sector/m);
    expect(stdout).not.toContain("warning");
  });

  const model = "--y y --d d --controls x1+x2";
  test.for([
    [2, "", /Usage/],
    [2, "fitt", /fit/],
    [2, `fit ${model}`, /file/],
    [2, "fit panel.csv --d d", /\by\b.*outcome/],
    [2, `fit panel.csv ${model} --clutser firm`, /--cluster/],
    [2, `fit panel.csv ${model} --cluster frim`, /"firm"/],
    [2, `fit panel.csv ${model} --penalty plugn`, /"plugin"/],
    [2, `fit panel.csv ${model} --level 95`, /0\.95/],
    [2, `fit panel.csv ${model} --format yaml`, /json/],
    [2, `fit panel.csv ${model}+(`, /\(/],
    [1, `fit absent.csv ${model}`, /absent\.csv/],
    [1, `fit panel.csv ${model} --weights x1`, /negative/],
    [1, "fit panel.csv --y y --d byFirm --absorb firm", /byFirm/],
  ])("exits with %i, and says why on standard error: %s", async ([expected, words, message], { expect }) => {
    const { status, stdout, stderr } = await command(...words.split(" ").filter(Boolean));
    expect({ status, stdout }).toEqual({ status: expected, stdout: "" });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/unexpected failure|^\s+at /m);
  });
});
