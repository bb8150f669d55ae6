import { expect, test } from "vitest";
import { columnsUsed, fit } from "../../bindings/index.ts";
import { CLI, run } from "../support/command.js";

const NAMES = ["y", "d", "age", "region", "firm", "year", "x1", "x2", "x3", "sales", "GDP per head", "L.odd"];
const parse = (model) => columnsUsed(NAMES, { y: "y", d: "d", panel: "firm,year", ...model });

test.each([
  ["controls", "i.region", "factor(region)"],
  ["controls", "age x* i.region", "age + starts_with(x) + factor(region)"],
  ["controls", "age, sales", "age + sales"],
  ["controls", "age x1-x3 L.odd", "age + columns(x1, x3) + L.odd"],
  ["controls", "c.age##c.sales", "age * sales"],
  ["controls", "c.age##c.age", "age + I(age^2)"],
  ["controls", "c.age#c.age region#year", "I(age^2) + factor(region):factor(year)"],
  ["controls", "i.region##c.age##c.age", "factor(region) * (age + I(age^2))"],
  ["controls", "i.(region year)", "(factor(region) + factor(year))"],
  ["controls", "L.age F2.age L(1/3).x1", "lag(age) + lead(age, 2) + lag(x1, 1:3)"],
  ["controls", "D2.age + S2.age + LD.age", "diff(diff(age)) + diff(age, 2) + lag(diff(age))"],
  ["controls", "age + GDP per head", "age + `GDP per head`"],
  ["controls", "as.factor(region) + age^2", "factor(region) + I(age^2)"],
  ["d", "2.region + I(age * 1.5e3)", "I(region == 2) + I(age * 1.5e3)"],
  ["weights", "[aw=sales]", "sales"],
  ["d", "age >= 65", "I(age >= 65)"],
  ["d", "i(year, d, ref = 2005)", "factor(year):d"],
  ["absorb", "firm region^year", "firm,region:year"],
  ["absorb", "i.region#i.year", "region:year"],
  ["cluster", "~firm + year", "firm + year"],
  ["subset", "year = 2000 and age != .", "year == 2000 & !is.na(age)"],
  ["subset", "!missing(age, x1) & inrange(year, 1, 2)", "!(is.na(age) | is.na(x1)) & (year >= 1 & year <= 2)"],
  ["subset", 'inlist(region, "a = b", "c")', '(region %in% c("a = b", "c"))'],
  ["subset", "region == north", 'region == "north"'],
])("%s %s is shown as %s, which parses", (option, typed, ours) => {
  const quote = ours.includes('"') ? "'" : '"';
  expect(() => parse({ [option]: typed })).toThrow(`in ${option}, write ${quote}${ours}${quote} for`);
  expect(parse({ [option]: ours })).toContain("y");
});

test.each([
  [{ d: "i(year, d, ref = c(-1, -1000))" }, 'the base "year=-1,-1000"'],
  [{ d: "ib2.region", absorb: "firm year" }, /factor\(region\).*"firm,year".*"region=2"/],
  [{ controls: "i.regoin" }, /factor\(regoin\).*Did you mean "region"/],
  [{ controls: "L.age", panel: undefined }, /lag\(age\).*--panel/],
  [{ d: "d | firm + year" }, 'd: "d", absorb: "firm,year"'],
  [
    { y: "y ~ age | firm | d ~ x1", d: undefined },
    'y: "y", d: "d", instruments: "x1", controls: "age", absorb: "firm"',
  ],
  [{ controls: "wealth" }, /^There is no column "wealth". Choose among/],
  [{ controls: "sin(age)" }, /no function "sin" here. Choose among/],
  [{ controls: "max(age, 0)" }, "pmax(a, b)"],
  [
    { controls: "age + slaes", subset: "age > 1 | x1 == x2", keep: "(x1 + x2)^2 - x1:x2" },
    /^There is no column "slaes". Did you mean "sales"\?$/,
  ],
])("%j is explained", (model, message) => {
  expect(() => (model.d === undefined && model.y ? fit({}, model) : parse(model))).toThrow(message);
});

test("an option under another program's name is named", () => {
  expect(() => fit({}, { y: "y", d: "d", fe: "firm" })).toThrow('called "absorb"');
  expect(() => fit({}, "y ~ d + x | firm")).toThrow('y: "y", d: "d", controls: "x", absorb: "firm"');
});

test("ln is log", () => {
  expect(fit({ y: [1, 3, 2, 5], d: [1, 2, 3, 4] }, { y: "ln(y)", d: "d" }).outcome).toBe("log(y)");
});

test("the command shows itself corrected", async () => {
  const args = ["fit", "a.csv", "y ~ d + x | firm", "--if", "age > 30", "--vce", "cluster firm year", "--iv=z"];
  const { status, stderr } = await run(process.execPath, [CLI, ...args]);
  expect(status).toBe(2);
  expect(stderr).toContain(
    'fit a.csv --y y --d d --controls x --absorb firm --subset "age > 30" --cluster firm,year --instruments z',
  );
});
