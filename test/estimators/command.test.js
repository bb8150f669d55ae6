import { Command } from "commander";
import { expect, test } from "vitest";
import { addModelFlags, modelFromFlags } from "../../bindings/cli/model.ts";
import { describeSet } from "../../bindings/report/facts.ts";
import { formatText } from "../../bindings/report/text.ts";
import { ask } from "./fixture.js";

function modelOf(line) {
  const command = new Command().exitOverride();
  addModelFlags(command);
  return modelFromFlags(command.parse(`--y y ${line}`.split(" "), { from: "user" }).opts());
}

const report = (line) => formatText(ask(modelOf(line)));

test("several treatments are reported with their joint test, simultaneous intervals and base", () => {
  const text = report("--d d --d arm --base b --variance jackknife");
  expect(text).toMatch(/95% interval +Simultaneous\nd .*\narm=a .*\] +\[.*\]\narm=c /);
  expect(text).toMatch(/All effects zero +F\(3, 10\) = .*\nBase +arm=b\n/);
  expect(text).toMatch(/clustered by +none +firm +year +firm and year/);
});

test("instruments are reported with their first stage and Anderson-Rubin set", () => {
  const text = report("--d d --instruments z1 --instruments noise --select-instruments --variance jackknife");
  expect(text).toMatch(/^Post-lasso two-stage least squares: y/);
  expect(text).toMatch(
    /Instruments +1 selected of 2: z1\nFirst stage +F\(1, 10\) = .*\nAnderson-Rubin +\[.*\] \(95% set\)/,
  );
});

test("cross-fitting is reported with its splits and how often each control was chosen", () => {
  const text = report("--d d --cross-fit 3 --repeats 2");
  expect(text).toMatch(/Cross-fitting +3 folds a dimension; median of 2 splits/);
  expect(text).toMatch(/x1 +\d+ of 18 training sets/);
});

test("a set is written in each of its shapes", () => {
  expect(
    [
      null,
      [],
      [
        [null, 1],
        [2, null],
      ],
    ].map(describeSet),
  ).toEqual(["not available", "empty", "(-inf, 1.000] and [2.000, inf)"]);
});

test("an unsupported combination is refused before any file is read", () => {
  expect(() => modelOf("--d d --instruments z --cross-fit 2")).toThrow(
    "Cross-fitting with instruments is not supported",
  );
});
