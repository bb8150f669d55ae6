import { beforeAll, describe, expect, test } from "vitest";
import { expectClose } from "../support/close.js";
import { CLI, output } from "../support/command.js";
import { program, SALES } from "./support.js";

const LIBRARY = "test/hosts/scripts/library.mjs";
const FIT = ["fit", SALES, "--y", "log(sales)", "--d", "log(price)", "--controls", ".", "--cluster", "store,product"];
const CURRENT_NODE = program("CURRENT_NODE", "node");
const RUNTIMES = {
  Deno: [program("DENO", "deno"), "run", "--no-prompt", "--allow-read", "--allow-env"],
  Bun: [program("BUN", "bun")],
  "the current Node": [CURRENT_NODE],
};
const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };

let expected;
beforeAll(async () => {
  expected = {
    library: JSON.parse(await output(process.execPath, [LIBRARY])),
    command: await output(process.execPath, [CLI, ...FIT]),
  };
});

describe.each(Object.entries(RUNTIMES))("%s", (_, [runtime, ...flags]) => {
  test("runs the library, with threads and simulations", async () => {
    const results = JSON.parse(await output(runtime, [...flags, LIBRARY], { env }));
    expect(results).toMatchObject({ threads: 2, refusal: "DataError", threaded: results.plain });
    // Each runtime has its own Math.log and Math.exp, which may differ in the last digit.
    expectClose(results, expected.library, 1e-9);
  });

  test("runs the command with threads", async () => {
    expect(await output(runtime, [...flags, CLI, ...FIT, "--threads", "2"], { env })).toBe(expected.command);
  });
});

test("the current Node runs the command under ulimit -v 8000000", async () => {
  const args = ["-c", 'ulimit -v 8000000 && exec "$@"', "-", CURRENT_NODE, CLI, ...FIT, "--threads", "16"];
  expect(await output("bash", args)).toBe(expected.command);
});
