import { linkSync, lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkSavePath, saveRows } from "../../bindings/cli/save.ts";
import { formatRows } from "../../bindings/report/index.ts";
import { CLI, output, scratchFolder } from "../support/command.js";
import { ask } from "./fixture.js";

const folder = scratchFolder();
const at = (name) => join(folder, name);
const DATA = "y,z,d\n1,1,0\n,4,1\n3,1,0\n4,2,1\n8,4,1\n";
writeFileSync(at("data.csv"), DATA);

test("the command saves a line for each of the file's rows, and keeps them out of the JSON", async () => {
  const flags = ["--y", "y", "--y", "z", "--d", "d", "--variance", "cgm", "--format", "json", "--save", at("out.csv")];
  const { outcomes } = JSON.parse(await output(process.execPath, [CLI, "fit", at("data.csv"), ...flags]));
  const rounded = readFileSync(at("out.csv"), "utf8").replace(/-?[\d.]+(e-\d+)?/g, (n) =>
    String(Math.round(n * 1e9) / 1e9),
  );
  expect(rounded).toBe(
    "row,fitted_y,residual_y,fitted_z,residual_z\n1,2,-1,1,0\n2,,,,\n3,2,1,1,0\n4,6,-2,3,-1\n5,6,2,3,1\n",
  );
  expect(outcomes[0].rSquared).toBeCloseTo(16 / 26, 12);
  expect(outcomes[0]).not.toHaveProperty("fitted");
});

test("no spelling of the input's path is accepted", async () => {
  mkdirSync(at("inner"));
  symlinkSync(at("data.csv"), at("soft.csv"));
  symlinkSync(folder, at("inner/up"));
  linkSync(at("data.csv"), at("hard.csv"));
  for (const name of ["data.csv", "inner/../data.csv", "soft.csv", "hard.csv", "inner/up/data.csv"]) {
    await expect(checkSavePath(`${folder}/${name}`, at("data.csv"))).rejects.toThrow("would replace the input");
    await expect(checkSavePath(at("data.csv"), `${folder}/${name}`)).rejects.toThrow("would replace the input");
  }
});

test.each([
  ["", /is a folder/],
  ["absent/out.csv", /no such file or folder/],
  ["data.csv/out.csv", /no such folder/],
  ["out.dta", /writes CSV/],
])("%j is refused before the fit", (name, message) =>
  expect(checkSavePath(at(name), at("data.csv"))).rejects.toThrow(message),
);

test("a failure part of the way leaves the earlier file, and no other", async () => {
  const result = ask({ save: true });
  writeFileSync(at("earlier.csv"), "earlier");
  const before = readdirSync(folder);
  const fitted = Object.defineProperty([...result.fitted], 100, { get: () => expect.fail("the disk is full") });
  await expect(saveRows(at("earlier.csv"), { ...result, fitted })).rejects.toThrow("the disk is full");
  expect([readdirSync(folder), readFileSync(at("earlier.csv"), "utf8")]).toEqual([before, "earlier"]);
});

test("a link is written through", async () => {
  const result = ask({ save: true });
  writeFileSync(at("target.csv"), "");
  symlinkSync(at("target.csv"), at("link.csv"));
  await saveRows(at("link.csv"), result);
  expect([lstatSync(at("link.csv")).isSymbolicLink(), readFileSync(at("target.csv"), "utf8")]).toEqual([
    true,
    formatRows(result),
  ]);
});
