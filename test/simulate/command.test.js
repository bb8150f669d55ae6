import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { simulate, simulateSample } from "../../bindings/simulate/index.ts";

const COMMAND = resolve("dist/cli.js");
const cwd = mkdtempSync(join(tmpdir(), "simulate-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const run = (line) => spawnSync(process.execPath, [COMMAND, ...line.split(" ")], { cwd, encoding: "utf8" });
const FLAGS =
  "--effect -1 --n 9 --m 7 --dim 8 --omega 0.3,0.1 --omega-error 0.2 --rho -0.3 --absorb --seed 5 --reps 11";
const options = {
  effect: -1,
  n: 9,
  m: 7,
  dim: 8,
  omega: [0.3, 0.1],
  omegaError: 0.2,
  rho: -0.3,
  absorb: true,
  seed: 5,
  reps: 11,
};

test("simulate prints the library's result", () => {
  expect(JSON.parse(run(`simulate ${FLAGS} --format json`).stdout)).toEqual(simulate(options));
});

test("a sample's CSV holds its numbers exactly", () => {
  const [header, ...rows] = run(`simulate ${FLAGS} --sample 3`).stdout.trim().split("\n");
  const columns = header.split(",").map((name, at) => [name, Float64Array.from(rows, (row) => row.split(",")[at])]);
  expect(Object.fromEntries(columns)).toEqual(simulateSample(options, 3));
});

test.skipIf(process.platform === "win32")("the job-array script writes parts that merge to the same result", () => {
  for (const task of ["1", "2"]) {
    const env = { ...process.env, MULTIWAY_LASSO: COMMAND, SLURM_ARRAY_TASK_ID: task, SLURM_ARRAY_TASK_COUNT: "2" };
    expect(spawnSync("bash", [resolve("examples/slurm-simulate.sh"), ...FLAGS.split(" ")], { cwd, env }).status).toBe(
      0,
    );
  }
  expect(readdirSync(join(cwd, "parts")).sort()).toEqual(["part-1.json", "part-2.json"]);
  expect(JSON.parse(run("merge parts/part-2.json parts/part-1.json --format json").stdout)).toEqual(simulate(options));
  expect(run("merge parts/part-1.json")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("2/2"),
  });
});

test("a part that PowerShell saved as UTF-16 merges", () => {
  writeFileSync(join(cwd, "wide.json"), `\ufeff${run(`simulate ${FLAGS} --shard 1/1`).stdout}`, "utf16le");
  expect(JSON.parse(run("merge wide.json --format json").stdout)).toEqual(simulate(options));
});

test("failed replications are told on standard error", () => {
  const { status, stdout, stderr } = run("simulate --n 6 --dim 20 --unbalanced --penalty none --reps 20");
  expect(status).toBe(0);
  expect(stdout).toMatch(/20 replications, [1-9]\d* failed/);
  expect(stderr).toMatch(/warning: The figures leave out \d+ replications that failed/);
});

test.each([
  ["simulate --shard 3", 2, /such as 3\/10/],
  ["simulate --shard 1/2 --sample 1", 2, /cannot be used with/],
  ["simulate --threads 0", 2, /threads must be/],
  ["merge cut.json", 1, /cut.json is not whole JSON/],
])("%s exits %i", (line, status, message) => {
  writeFileSync(join(cwd, "cut.json"), '{"format":');
  expect(run(line)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
});
