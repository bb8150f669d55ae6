import { strFromU8, unzipSync } from "fflate";
import { DOMParser } from "linkedom";
import { expect, test } from "vitest";
import { formatDocx } from "../../bindings/report/index.ts";
import { range } from "../support/random.js";
import { madeUp, namedAll, ODD_NAMES } from "./results.js";

async function opened(...args) {
  const xml = strFromU8(unzipSync(await formatDocx(...args))["word/document.xml"]);
  return new DOMParser().parseFromString(xml, "text/xml");
}
const all = (node, tag) => [...node.querySelectorAll("*")].filter(({ tagName }) => tagName === tag);
const rowsOf = (document) => all(document, "w:tr").map((row) => all(row, "w:tc").map((cell) => cell.textContent));

test("is a table of Word's own, with the caption and the note", async () => {
  const document = await opened([madeUp(), madeUp({ n: 900 })], { stars: true, caption: "Demand" });
  expect(rowsOf(document)).toEqual([
    ["", "sales"],
    ["", "(1)", "(2)"],
    ["price", "−1.250**", "−1.250**"],
    ["", "(0.500)", "(0.500)"],
    ["", "[−2.250, −0.250]", "[−2.250, −0.250]"],
    ["Observations", "1,200", "900"],
    ["Controls selected", "1 of 50", "1 of 50"],
  ]);
  expect(all(document, "w:gridSpan")[0].getAttribute("w:val")).toBe("2");
  const paragraphs = all(document, "w:p").map(({ textContent }) => textContent);
  expect([paragraphs[0], paragraphs.at(-1)]).toEqual(["Demand", expect.stringContaining("Clusters: store (40)")]);
});

test("eight models fit the 451 points of an A4 page", async () => {
  const document = await opened(
    range(8, () => madeUp()),
    { stars: true },
  );
  const widths = all(document, "w:gridCol").map((column) => Number(column.getAttribute("w:w")) / 20);
  expect(widths).toHaveLength(9);
  expect(widths.reduce((a, b) => a + b)).toBeLessThan(451);
});

test.each(ODD_NAMES)("keeps %s as text", async (name) => {
  expect(rowsOf(await opened(namedAll(name)))[1][0]).toBe(name);
});
