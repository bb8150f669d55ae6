import { describe, expect, test } from "vitest";
import { CLI, output, run } from "../support/command.js";

const MODEL = ["--y", "log(sales)", "--d", "log(price)", "--controls", ".", "--cluster", "store,product"];
const FLAG = "--disable-wasm-trap-handler";
const canRecover =
  process.platform === "linux" && process.allowedNodeEnvironmentFlags.has(FLAG) && process.getBuiltinModule;

/** The script calls Node as "$@". */
const limited = (script, ...args) =>
  run("bash", ["-c", `ulimit -v 8000000 && ${script}`, "-", process.execPath, ...args]);

describe.runIf(canRecover)("under ulimit -v 8000000", () => {
  test("the command fits, with more threads than there is room for, from a pipe that the shell opened", async () => {
    const { stdout, stderr } = await limited('"$@" <(cat examples/sales.csv)', CLI, "fit", ...MODEL, "--threads", "64");
    expect(stderr).toBe("");
    expect(stdout).toBe(await output(process.execPath, [CLI, "fit", "examples/sales.csv", ...MODEL]));
  });

  test("the command simulates, with more threads than there is room for", async () => {
    const args = [CLI, "simulate", "--reps", "12", "--dim", "10", "--penalty", "auto", "--format", "json"];
    const { stdout } = await limited('"$@" --threads 64', ...args);
    expect(stdout).toBe(await output(process.execPath, [...args, "--threads", "1"]));
  });

  test("the command keeps its exit status", async () => {
    expect(await limited('"$@"', CLI, "fit", "examples/sales.csv")).toMatchObject({ status: 2 });
  });

  test("the library runs with Node's flag, and without it either runs or names the limit and the flag", async () => {
    const script = `import("./dist/index.js").then(({ lasso }) => lasso({ y: [1, 2, 4, 3], x: { a: [1, 2, 3, 5] } }))
      .then(() => console.log("fitted"), (error) => console.log(error.name, error.code, error.message))`;
    expect((await limited('"$@"', FLAG, "-e", script)).stdout).toBe("fitted\n");
    // Later versions of Node turn the guard pages off by themselves.
    const refusal = new RegExp(`^fitted|^LimitError address-space .*ulimit -v 8000000.*${FLAG}`);
    expect((await limited('"$@"', "-e", script)).stdout).toMatch(refusal);
  });
});
