import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { fit } from "../../bindings/index.ts";
import {
  coefficientPlot,
  eventStudyPlot,
  formatCsv,
  formatHtml,
  formatLatex,
  formatMarkdown,
  formatPlain,
} from "../../bindings/report/index.ts";
import { shellWord } from "../../bindings/report/shell.ts";
import { CLI, output, ROOT, run, scratchFolder } from "../support/command.js";
import { madeUp, ODD_NAMES, sales, salesModel, several } from "./results.js";

const folder = scratchFolder();
const command = (...args) => run(process.execPath, [CLI, ...args], { cwd: folder });
const read = (name) => readFileSync(join(folder, name), "utf8");
const MODEL = ["--y", "log(sales)", "--d", "log(price)", "--controls", "(.)^2", "--cluster", "store,product"];
const FIT = ["fit", "sales.csv", ...MODEL];
const warned = madeUp({ warnings: [{ code: "few-clusters", message: "Too few." }] });

beforeAll(() => {
  for (const name of ["sales.csv", "data.html"]) copyFileSync(join(ROOT, "examples/sales.csv"), join(folder, name));
  writeFileSync(join(folder, "a.json"), JSON.stringify(warned));
  writeFileSync(join(folder, "utf16.json"), `\uFEFF${JSON.stringify(several)}`, "utf16le");
  writeFileSync(join(folder, "newer.json"), JSON.stringify(madeUp({ version: 99 })));
  mkdirSync(join(folder, "folder.html"));
});

describe.concurrent("the command", () => {
  test.each([
    ["markdown", formatMarkdown],
    ["latex", formatLatex],
    ["html", formatHtml],
    ["text", formatPlain],
  ])("fit --format %s prints the library's table", async (format, write) => {
    const flags = ["--format", format, "--stars", "--decimals", "2", "--caption", "C", "--rename", "log(price)=Price"];
    const options = { stars: true, decimals: 2, caption: "C", rename: { "log(price)": "Price" } };
    expect(await command(...FIT, ...flags)).toEqual({
      status: 0,
      stdout: write(fit(sales, salesModel), options),
      stderr: "",
    });
  });

  test("report reads what fit saved, and gives the table that fit gives", async () => {
    writeFileSync(join(folder, "saved.json"), (await command(...FIT, "--format", "json")).stdout);
    const expected = formatCsv(JSON.parse(read("saved.json")));
    expect((await command("report", "saved.json", "--format", "csv")).stdout).toBe(expected);
    expect((await command(...FIT, "--format", "csv")).stdout).toBe(expected);
  });

  test("report puts files side by side, and repeats their warnings", async () => {
    expect(
      await command("report", "a.json", "utf16.json", "--label", "A, a", "--label", "B", "--report", "both.html"),
    ).toEqual({
      status: 0,
      stdout: formatPlain([warned, several], { labels: ["A, a", "B"] }),
      stderr: "warning: a.json: Too few.\n",
    });
    expect(read("both.html")).toContain("This needs the data");
  });

  test("fit --report prints the result and writes the plots", async () => {
    const { status, stdout } = await command(...FIT, "--report", "out.html");
    expect([status, stdout.split("\n")[0]]).toEqual([0, "Post-double-selection lasso: log(sales)"]);
    expect(read("out.html").match(/<svg/g)).toHaveLength(4);
    expect(read("out.html")).toContain("multiway-lasso fit sales.csv --y &quot;log(sales)&quot;");
  });

  test("fit writes the table for Word and the plots, and says if there are no variable labels", async () => {
    const files = ["--docx", "t.docx", "--coefficient-plot", "c.svg", "--event-study-plot", "e.svg"];
    const model = { y: "log(sales)", d: "region", cluster: "store" };
    const flags = Object.entries(model).flatMap(([name, value]) => [`--${name}`, value]);
    const { status, stderr } = await command("fit", "sales.csv", ...flags, ...files, "--variable-labels");
    expect([status, stderr]).toEqual([0, expect.stringContaining("no variable labels")]);
    expect(read("c.svg")).toBe(await coefficientPlot(fit(sales, model)));
    expect(read("e.svg")).toBe(await eventStudyPlot(fit(sales, model)));
    expect(read("t.docx")).toMatch(/^PK.*word\/document\.xml/s);
  });

  test("--report does not change the JSON", async () => {
    const { stdout } = await command(...FIT, "--variance", "cgm", "--format", "json", "--report", "json.html");
    expect(stdout).toBe(`${JSON.stringify(fit(sales, { ...salesModel, variance: "cgm" }), null, 2)}\n`);
    expect(read("json.html")).toContain("Leaving out");
  });

  test.each([
    [["report", "none.json"], 1, "Cannot read none.json: no such file"],
    [["report", "folder.html"], 1, "it is a folder"],
    [["report", "sales.csv"], 1, "sales.csv is not a result of fit"],
    [["report", "newer.json"], 1, "format version 99"],
    [["report", "a.json", "--label", "A", "--label", "B"], 2, "2 labels cannot head 1 result"],
    [["report", "--report", "a.json", "utf16.json"], 2, "must end in .html"],
    [[...FIT, "--report", "missing/out.html"], 1, "Cannot write the report"],
    [[...FIT, "--report", "folder.html"], 1, "it is a folder"],
    [["fit", "data.html", ...MODEL, "--report", "./data.html"], 2, "would replace a file"],
    [[...FIT, "--format", "json", "--stars"], 2, "--stars shapes a table"],
    [[...FIT, "--docx", "sales.csv"], 2, "must end in .docx"],
    [[...FIT, "--coefficient-plot", "a.svg", "--event-study-plot", "./a.svg"], 2, "both name"],
    [[...FIT, "--format", "csv", "--coefficient-plot", "a.svg", "--stars"], 2, "--stars shapes a table"],
    [[...FIT, "--decimals", "-1"], 2, "decimals must be"],
    [[...FIT, "--rename", "price"], 2, "old name=new name"],
  ])("refuses %j", async (args, status, words) => {
    expect(await command(...args)).toEqual({ status, stdout: "", stderr: expect.stringContaining(words) });
  });
});

test("a shell reads every quoted word back as it was", async () => {
  const words = [...ODD_NAMES, "", "it's", "$HOME", "~", "a b", "a\nb", "!!", "*", "é"];
  const printed = await output("sh", ["-c", `printf '%s\\0' ${words.map(shellWord).join(" ")}`], { cwd: folder });
  expect(printed.split("\0").slice(0, -1)).toEqual(words);
});
