import { parseHTML } from "linkedom";
import { marked } from "marked";
import { describe, expect, test } from "vitest";
import { formatHtml, formatLatex, formatMarkdown, formatPlain } from "../../bindings/report/index.ts";
import { crossFitted, effect, instrumented, madeUp, namedAll, ODD_NAMES, several } from "./results.js";

const page = (html) => parseHTML(`<html><body>${html}</body></html>`).document;
const rowsOf = (html) =>
  [...page(html).querySelectorAll("thead tr, tbody tr")].map((row) =>
    [...row.children].map((cell) => cell.textContent.replaceAll("−", "-")),
  );

/** The cells as a reader sees them. */
const READERS = {
  markdown: (...args) => rowsOf(marked.parse(formatMarkdown(...args))),
  html: (...args) => rowsOf(formatHtml(...args)),
};

const TWO_RAYS = [
  [null, -3],
  [0.5, null],
];

describe.each(Object.entries(READERS))("%s", (_, read) => {
  test("puts results side by side, with a blank where one has no such row", () => {
    const other = madeUp(
      {
        outcome: "profit",
        effects: [effect("tax", { estimate: 0.00071, se: 0.0003, ci: [0.0001, 0.00132], pValue: 0.009 })],
        clusters: { store: 40 },
        absorbed: { year: 30 },
        weighted: true,
        candidates: 0,
        selected: [],
        kept: ["a", "b"],
      },
      { variance: "cgm", level: 0.9 },
    );
    const rows = read([madeUp(), other], { stars: true, rename: { tax: "Tax rate" } });
    expect(rows.slice(0, 2).sort()).toEqual([
      ["", "(1)", "(2)"],
      ["", "sales", "profit"],
    ]);
    expect(rows.slice(2)).toEqual([
      ["price", "-1.250**", ""],
      ["", "(0.500)", ""],
      ["", "[-2.250, -0.250]", ""],
      ["Tax rate", "", "0.00071***"],
      ["", "", "(0.00030)"],
      ["", "", "[0.00010, 0.00132]"],
      ["Observations", "1,200", "1,200"],
      ["Clusters: year", "30", ""],
      ["Fixed effects: year", "", "30"],
      ["Weighted", "", "yes"],
      ["Controls selected", "1 of 50", ""],
      ["Controls always in", "", "2"],
      ["Estimator", "double selection", "least squares"],
      ["Penalty", "auto", "none"],
      ["Variance", "jackknife", "cgm"],
      ["Interval level", "95%", "90%"],
    ]);
  });

  test("shows what each estimator adds", () => {
    const rows = read([several, instrumented(TWO_RAYS), instrumented([]), instrumented(null, null), crossFitted], {
      decimals: 1,
    });
    for (const row of [
      ["price, simultaneous", "[-2.5, 0.1]", "", "", "", ""],
      ["Base level", "region=north", "", "", "", ""],
      ["Joint F", "7.25", "", "", "", ""],
      ["Joint p-value", "0.0036", "", "", "", ""],
      ["Instruments used", "", "2 of 3", "2 of 3", "2 of 3", ""],
      ["First-stage F", "", "4.50", "4.50", "not available", ""],
      ["Anderson–Rubin set", "", "(-∞, -3.0] ∪ [0.5, ∞)", "empty", "not available", ""],
      ["Folds, repeats", "", "", "", "", "2, 3"],
    ])
      expect(rows).toContainEqual(row);
  });

  test.each([
    ["errors", "(0.500)"],
    ["intervals", "[-2.250, -0.250]"],
  ])("gives %s alone", (uncertainty, under) => {
    expect(read(madeUp(), { uncertainty }).slice(1, 4)).toEqual([
      ["price", "-1.250"],
      ["", under],
      ["Observations", "1,200"],
    ]);
  });

  test.each(ODD_NAMES)("keeps %s as text", (name) => {
    const rows = read(namedAll(name), { labels: [name] });
    expect(rows.slice(0, 3)).toEqual([
      ["", name],
      ["", name],
      [name, "-1.250"],
    ]);
    expect(rows).toContainEqual([`Clusters: ${name}`, "40"]);
  });
});

test("a shared outcome stands over its columns, and what all models share is in the note", () => {
  const results = [madeUp(), madeUp({}, { variance: "cgm" }), madeUp({ outcome: "profit" })];
  const document = page(formatHtml(results, { uncertainty: "errors" }));
  const heads = [...document.querySelectorAll("thead tr:first-child th")];
  expect(heads.map((each) => [each.textContent, each.getAttribute("colspan")])).toEqual([
    ["sales", "2"],
    ["profit", null],
  ]);
  expect([...document.querySelectorAll("tbody th")].map((each) => each.textContent)).toEqual([
    "price",
    "Observations",
    "Controls selected",
    "Variance",
  ]);
  expect(document.querySelector("tfoot td").textContent).toBe(
    "Standard errors in parentheses. Clusters: store (40), year (30). Estimator: double selection. Penalty: auto.",
  );
  expect(READERS.markdown(results.slice(0, 2))[0]).toEqual(["sales", "(1)", "(2)"]);
});

test("plain text lines up the decimal points", () => {
  const effects = [effect("a"), effect("b", { estimate: 123.4, se: 25 }), effect("c", { estimate: 0.5, pValue: 0 })];
  const lines = formatPlain(madeUp({ effects }), { stars: true, uncertainty: "errors" }).split("\n").slice(2, 8);
  expect(lines.map((line) => line.indexOf("."))).toEqual(Array(6).fill(lines[0].indexOf("-1.250") + 2));
});

test.each([
  ["price", "Price per unit"],
  ["log(price)", "log(Price per unit)"],
  ["region=price:price", "Région=price:Price per unit"],
  ["I(price>=2)", "I(Price per unit>=2)"],
  ["log(`odd name`)", "log(Odd)"],
  ["prices", "prices"],
  ["log(log)", "log(Timber)"],
  ["tax", "Renamed"],
])("with variable labels %s prints as %s", (name, printed) => {
  const variableLabels = { price: "Price per unit", region: "Région", "odd name": "Odd", log: "Timber", tax: "Tax" };
  const options = { variableLabels, rename: { tax: "Renamed" } };
  expect(READERS.html(madeUp({ effects: [effect(name)] }), options)[1][0]).toBe(printed);
});

test.each(ODD_NAMES)("%s makes no element, in a cell or a caption", (name) => {
  const options = { caption: name, labels: [name] };
  const tags = (html) => new Set([...page(html).querySelectorAll("body *")].map(({ localName }) => localName));
  const fromMarkdown = marked.parse(formatMarkdown(namedAll(name), options));
  expect(tags(fromMarkdown)).toEqual(new Set(["p", "strong", "table", "thead", "tbody", "tr", "th", "td"]));
  expect(page(fromMarkdown).querySelector("strong").textContent).toBe(name);
  const html = formatHtml(namedAll(name), options);
  expect(tags(html)).toEqual(new Set(["table", "caption", "thead", "tbody", "tfoot", "tr", "th", "td"]));
  expect(page(html).querySelector("caption").textContent).toBe(name);
  expect(formatPlain(namedAll(name))).toContain(`\n${name} `);
});

test.each([formatMarkdown, formatLatex, formatPlain])("a line break in a name does not end a row of %o", (format) => {
  const lines = (name) => format(namedAll(name)).split("\n").length;
  expect(lines("a\n\nb\r\u001b")).toBe(lines("ab"));
});

test.each([
  [1234.5, 250.2, "1235", "(250)"],
  [12.345, 2.5, "12.35", "(2.50)"],
  [-0.0001, 0.5, "0.000", "(0.500)"],
  [3.21e-12, 1.5e-12, "3.210e-12", "(1.500e-12)"],
])("%d with error %d prints as %s %s", (estimate, se, ...printed) => {
  const rows = READERS.html(madeUp({ effects: [effect("d", { estimate, se })] }));
  expect([rows[1][1], rows[2][1]]).toEqual(printed);
});

test.each([
  [[], {}, /no result/],
  [madeUp(), { labels: ["a", "b"] }, /2 labels cannot head 1 result/],
  [madeUp(), { labels: "a" }, /list of texts/],
  [madeUp(), { decimals: 1.5 }, /whole number/],
  [madeUp(), { star: true }, /Did you mean "stars"/],
  [madeUp(), { rename: { price: 1 } }, /must be text/],
  [madeUp(), { uncertainty: "error" }, /errors/],
  [madeUp(), { textWidth: 12 }, /150 points/],
  [madeUp(), { variableLabels: true }, /must be an object/],
  [madeUp(), { caption: 1 }, /must be text/],
])("refuses wrong call %#", (results, options, message) => {
  expect(() => formatMarkdown(results, options)).toThrow(
    expect.objectContaining({ name: "UsageError", message: expect.stringMatching(message) }),
  );
});
