import fc from "fast-check";
import { expect, test } from "vitest";
import { parseModel } from "../../bindings/formula/model.ts";
import { columnsUsed, fit, quoteName } from "../../bindings/index.ts";
import { runs } from "../support/properties.js";
import { clusteredData, range } from "../support/random.js";

const NAMES = ["y", "a", "b", "c", "x_1", "x_2", "p.q", "odd name"];
const parsed = (controls, names = NAMES) =>
  parseModel(names, { controls }, { y: names[0] }).controls.map((term) => term.map(({ label }) => label).join(":"));

// As R's terms() orders them.
test.each([
  ["a + b + a", "a b"],
  ["a * b", "a b a:b"],
  ["a:b + b:a + c", "c a:b"],
  ["(a + b + c)^2", "a b c a:b a:c b:c"],
  ["(a + b + c)^2 - a:b - c", "a b a:c b:c"],
  ["(a + b):c", "a:c b:c"],
  ["a * b * c", "a b c a:b a:c b:c a:b:c"],
  ["1 + p.q", "p.q"],
  [". - `odd name` - starts_with(x_)", "a b c p.q"],
  ["starts_with(x_)^2", "x_1 x_2 x_1:x_2"],
])("%s", (terms, expected) => {
  expect(parsed(terms)).toEqual(expected.split(" "));
});

test.each([
  ["a +", /at the end/],
  ["a, b", /not with commas/],
  ["a / b", /I\(a \/ b\)/],
  ["a^2", /I\(a\^2\)/],
  ["a - 1", /intercept/],
  ["lg(a)", /Did you mean "log"/],
  ["constructor(a)", /no function/],
  ["`a", /never closed/],
  ["poly(a, 0)", /whole number/],
  ["toString", /no column/],
])("%s is refused with the mend", (terms, message) => {
  expect(() => parsed(terms)).toThrow(
    expect.objectContaining({ name: "UsageError", message: expect.stringMatching(message) }),
  );
});

test.each([
  ["(.)^9", "too-many-columns"],
  [".:.:.:.", "too-many-columns"],
  [`${"(".repeat(5000)}x1${")".repeat(5000)}`, "too-deep"],
  [`I(${"-".repeat(5000)}x1)`, "too-deep"],
])("terms past a limit are refused (%#)", (terms, code) => {
  expect(() =>
    parsed(
      terms,
      range(201, (at) => `x${at}`),
    ),
  ).toThrow(expect.objectContaining({ name: "LimitError", code }));
});

test("arithmetic has R's precedence", () => {
  const { y, d, x } = clusteredData(1, { n: 40, p: 2, counts: [] });
  const made = d.map((value, row) => -(value ** 2) + (x.x1[row] / 2) * 3 - 2 ** -x.x2[row] + Number(value > 0));
  const [byTerm, byHand] = ["I(-d^2 + x1 / 2 * 3 - 2^-x2 + (d > 0))", "made"].map(
    (term) => fit({ y, d, made, ...x }, { y: "y", d: term }).effects[0].estimate,
  );
  expect(byTerm).toBeCloseTo(byHand, 12);
});

test("__proto__ and constructor are ordinary columns", () => {
  const { y, d, x, clusters } = clusteredData(2, { n: 80, p: 1, counts: [10] });
  const entries = [
    ["y", y],
    ["d", d],
    ["constructor", x.x1],
    ["__proto__", clusters[0]],
  ];
  const expected = fit({ y, d, ...x, id: clusters[0] }, { y: "y", d: "d", controls: ".", cluster: "id" });
  const rows = y.map((_, row) => Object.fromEntries(entries.map(([name, column]) => [name, column[row]])));
  for (const table of [new Map(entries), Object.fromEntries(entries), rows]) {
    const result = fit(table, { y: "y", d: "d", controls: ".", cluster: "__proto__" });
    expect([result.effects[0].se, result.selected]).toEqual([expected.effects[0].se, ["constructor"]]);
    expect(Object.entries(result.clusters)).toEqual([["__proto__", 10]]);
  }
});

test("a reader is told of columns that are only taken out", () => {
  expect(columnsUsed(["y", "d", "a", "b", "c"], { y: "y", d: "d", controls: "a - b" })).toEqual(["y", "d", "a", "b"]);
});

test("quoteName spells any name, in terms and among ids", () => {
  const names = fc.string({ unit: fc.constantFrom(...'`\\n\n\r\t ,.+1é("') });
  const property = fc.property(names, (name) => {
    const spelt = quoteName(name);
    fc.pre(name !== "y");
    const model = parseModel(["y", name], { controls: `y + ${spelt}`, cluster: `y, ${spelt}` }, {});
    expect([model.controls[1][0].label, model.cluster[1][0]]).toEqual([name, name]);
  });
  fc.assert(property, runs(300));
});

test("any run of tokens gives a finite result or a typed error", () => {
  const { y, d, x } = clusteredData(3, { n: 30, p: 2, counts: [] });
  const table = {
    y,
    d,
    a: x.x1,
    b: x.x2,
    g: y.map((_, row) => "uvw"[row % 3]),
    t: y.map((_, row) => Math.floor(row / 3)),
  };
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("a", "b", "g", ".", "2", "1e999", '"u"', "NA", "i.g", "1:2"),
      fc
        .tuple(tie("term"), fc.constantFrom(..."+-*:/^,&|#", "==", "%in%", ""), tie("term"))
        .map((parts) => parts.join(" ")),
      fc
        .tuple(
          fc.constantFrom(
            "",
            "I",
            "log",
            "exp",
            "factor",
            "poly",
            "starts_with",
            "!",
            "is.na",
            "ifelse",
            "pmin",
            "lag",
            "diff",
          ),
          tie("term"),
        )
        .map(([name, inner]) => `${name}(${inner})`),
    ),
  }));
  const outcomes = new Set();
  const property = fc.property(term, fc.nat(60), fc.constantFrom("", ..."()`'\\$"), (text, place, stray) => {
    const controls = place < text.length ? text.slice(0, place) + stray + text.slice(place + 1) : text;
    let result;
    try {
      result = fit(table, { y: "y", d: "d", controls, panel: "g,t" });
    } catch (error) {
      outcomes.add(error.name);
      return void expect(error.name, error.stack).toMatch(/^(Usage|Data|Limit)Error$/);
    }
    outcomes.add("result");
    expect(result.effects[0].se).toBeGreaterThan(0);
  });
  fc.assert(property, runs(600));
  expect([...outcomes]).toEqual(expect.arrayContaining(["result", "UsageError", "DataError"]));
});
