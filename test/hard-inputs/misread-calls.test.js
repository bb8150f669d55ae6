import { describe, expect, test, vi } from "vitest";
import { progressBar } from "../../bindings/cli/progress.ts";
import { doubleSelection, fit, prepare } from "../../bindings/index.ts";
import { runJob } from "../../bindings/threads/job.ts";
import { CLI, run } from "../support/command.js";
import { range } from "../support/random.js";
import { MODEL, PANEL, refusal, warning } from "./panel.js";

const { y, d, x1, x2, firm } = PANEL;

describe("the dummies of a cluster dimension", () => {
  const model = { y: "y", d: "d", controls: "x1 + factor(firm)", cluster: "firm" };

  test("are warned of, however they were made, unless they are absorbed", () => {
    expect(warning(fit(PANEL, model), "cluster-dummies")).toMatch(/absorb firm/);
    const x = Object.fromEntries(range(20).map((id) => [`f${id}`, firm.map((each) => Number(each === id))]));
    expect(warning(doubleSelection({ y, d, x, clusters: { firm } }), "cluster-dummies")).toMatch(/absorb firm/);
    for (const change of [{ absorb: "firm" }, { cluster: "year" }])
      expect(warning(fit(PANEL, { ...model, ...change }), "cluster-dummies")).toBeUndefined();
  });

  test.each([{ crossFit: 3 }, { penalty: "cv", foldBy: "firm" }, { penalty: "cv", folds: "firm", cluster: undefined }])(
    "are refused under %j",
    (options) => expect(() => fit(PANEL, { ...model, ...options })).toThrow(refusal("DataError", /firm.*absorb/)),
  );
});

describe("two cluster dimensions", () => {
  const ISO_CODES = [4, 8, 12, 31, 32, 36, 40, 50, 56, 76, 100, 124];
  const warns = (counts, idOf, hasRow = () => true, names = ["a", "b"]) => {
    const cells = range(counts[0]).flatMap((i) => range(counts[1]).flatMap((j) => (hasRow(i, j) ? [[i, j]] : [])));
    const clusters = Object.fromEntries(names.map((name, side) => [name, cells.map((cell) => idOf(cell[side]))]));
    const arrays = { y: y.slice(0, cells.length), d: d.slice(0, cells.length), clusters };
    return /dyads/.test(warning(doubleSelection(arrays, { variance: "cgm" }), "shared-cluster-ids") ?? "");
  };
  const counting = (at) => at + 1;

  test("from one set are warned of", () => {
    expect(warns([12, 12], (at) => "ABCDEFGHIJKL"[at])).toBe(true);
    expect(warns([12, 12], (at) => ISO_CODES[at])).toBe(true);
    expect(warns([12, 12], counting, (i, j) => i !== j)).toBe(true);
    expect(warns([20, 20], counting, (i, j) => i < j)).toBe(true);
    expect(warns([12, 12], counting, undefined, ["importer", "exporter"])).toBe(true);
  });

  test("that merely both count from one are not", () => {
    expect(warns([20, 20], counting)).toBe(false);
    expect(warns([30, 10], counting)).toBe(false);
    expect(warns([12, 12], (at) => 10 * at)).toBe(false);
    expect(warns([20, 20], counting, (i, j) => (7 * i + 3 * j) % 4 === 1 || i % 5 === 0)).toBe(false);
  });
});

describe("a prepared design", () => {
  test("holds the data as they were", () => {
    const table = { y: Float64Array.from(y), d: [...d], x1: Float64Array.from(x1), odd: [{}] };
    const expected = fit(table, { y: "y", d: "d", controls: "x1" });
    const design = prepare(table, { controls: "x1" });
    for (const column of Object.values(table)) column.reverse();
    table.d = x2;
    expect(design.fit({ y: "y", d: "d" })).toEqual(expected);
  });

  test("says so if its variables took a main effect from the dot", () => {
    const design = prepare({ y, d, x1, x2 }, { controls: ".", variables: "y + d + x1" });
    expect(warning(design.fit({ y: "y", d: "d + d:x1" }), "columns-left-out")).toMatch(/main effect of x1,/);
  });

  test("gives each fit its own warnings", () => {
    const design = prepare(PANEL, { controls: "x1 + abs(x2)" });
    expect(warning(design.fit({ y: "x2", d: "d" }), "built-from-outcome")).toBeDefined();
    expect(design.fit({ y: "y", d: "d" }).warnings).toEqual([]);
  });
});

test("an option set to undefined is not given", () => {
  const model = { ...MODEL, penalty: "none", level: 0.9 };
  expect(fit(PANEL, model, { penalty: undefined, level: undefined })).toEqual(fit(PANEL, model));
});

test.each([
  ["--weights traffic --weights price", /--weights takes one value.*"traffic" and "price"/],
  ["--level 0.9 --level 0.8", /--level takes one value/],
  ["--rename prise=Price", /no "prise".*Did you mean "price"/],
  ["--rename price=A --rename price=B", /renamed twice/],
])("the command refuses %s", async (flags, message) => {
  const call = `fit examples/sales.csv --y sales --d price ${flags}`.split(" ");
  expect(await run(process.execPath, [CLI, ...call])).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

describe("a large job", () => {
  test("tells its size before any column is made", () => {
    const heard = [];
    runJob({ call: "fit", args: [PANEL, { ...MODEL, controls: "(x1 + x2 + x3)^3" }], threads: 1 }, (step) =>
      heard.push(step),
    );
    expect(heard[1]).toEqual({ stage: "preparing", fraction: 0, size: { rows: 400, columns: 7 } });
  });

  test("is logged where there is no terminal, and a small one is not", () => {
    const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    for (const rows of [200, 200_000])
      progressBar().follow({ stage: "preparing", fraction: 0, size: { rows, columns: 29_316 } });
    const lines = write.mock.calls.flat();
    write.mockRestore();
    expect(lines).toEqual([expect.stringMatching(/200,000 rows by 29,316/), expect.stringMatching(/preparing.*0%/)]);
  });

  test.each([{ crossFit: 2 }, { penalty: "none" }])("that cannot fit is refused with no work done: %j", (options) => {
    const table = Object.fromEntries(
      range(58).map((k) => [`x${k}`, new Float64Array(20_000).map((_, row) => row % (k + 2))]),
    );
    const model = { y: "x0", d: "x1", controls: "(.)^3", ...options };
    const requireIdle = ({ fraction }) => expect(fraction).toBe(0);
    expect(() => runJob({ call: "fit", args: [table, model], threads: 1 }, requireIdle)).toThrow(
      refusal("LimitError", /29,316 controls/),
    );
  });
});
