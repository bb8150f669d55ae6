import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { formatLatex } from "../../bindings/report/index.ts";
import { output, scratchFolder } from "../support/command.js";
import { range } from "../support/random.js";
import { crossFitted, effect, instrumented, madeUp, namedAll, ODD_NAMES, several } from "./results.js";

test("is a booktabs table", () => {
  expect(formatLatex(madeUp({ clusters: {} }), { stars: true, caption: "50% off" })).toBe(String.raw`\begin{table}[htbp]
\centering
\caption{50\% off}\smallskip
\begin{tabular}{@{}l@{\hspace{0.8em}}c@{\hspace{1.2em}}}
\toprule
 & sales \\
\midrule
price & $-1.250$\rlap{$^{**}$} \\
 & \phantom{$-$}$(0.500)$ \\
 & $[-2.250,\, -0.250]$ \\
\midrule
Observations & 1,200 \\
Controls selected & 1 of 50 \\
\midrule
Estimator & double selection \\
Penalty & auto \\
Variance & jackknife \\
\bottomrule
\end{tabular}
\par\smallskip\parbox{22em}{\footnotesize\raggedright Standard errors in parentheses, 95\% confidence intervals in brackets. {*} p \textless{} 0.1, {*}{*} p \textless{} 0.05, {*}{*}{*} p \textless{} 0.01.}
\end{table}
`);
});

test.each([
  ["<script>", String.raw`\textless{}script\textgreater{}`],
  ["a_b%", String.raw`a\_b\%`],
  ["|", String.raw`\textbar{}`],
  ["=1+1", "=1+1"],
  ["[1]", "{[}1{]}"],
  ["\\input{a}", String.raw`\textbackslash{}input\{a\}`],
])("spells %s", (name, spelled) => {
  expect(formatLatex(namedAll(name))).toContain(`\n${spelled} & $-1.250$`);
});

const lacks = (file) =>
  process.env.REQUIRE_LATEX !== "1" &&
  (spawnSync("kpsewhich", [file]).status !== 0 || spawnSync("pdftotext", ["-v"]).error !== undefined);

describe.skipIf(lacks("booktabs.sty"))("compiled (needs pdflatex and pdftotext)", () => {
  const folder = scratchFolder();

  async function compile(tables, { size = "10pt", packages = "", layout = "-layout" } = {}) {
    const preamble = `\\documentclass[${size}]{article}\\usepackage{booktabs}${packages}\\pagestyle{empty}`;
    writeFileSync(
      join(folder, "t.tex"),
      `${preamble}\\begin{document}\n${tables.join("\\clearpage\n")}\\end{document}`,
    );
    const log = await output("pdflatex", ["-halt-on-error", "-interaction=nonstopmode", "t.tex"], { cwd: folder });
    const text = await output("pdftotext", [layout, "t.pdf", "-"], { cwd: folder });
    return { faults: log.match(/Overfull.*|Float too large.*/g) ?? [], text };
  }

  const rays = instrumented([
    [null, -3],
    [0.5, null],
  ]);
  const starred = (name) => effect(name, { pValue: 0.001 });
  const six = [
    madeUp({ effects: [starred("price")], absorbed: { store: 40 } }, { variance: "jackknife-adjusted" }),
    madeUp({ effects: [starred("price")], n: 1_234_567, candidates: 2485 }, { penalty: "thorough" }),
    madeUp({ effects: [starred("price")], candidates: 0 }, { variance: "cgm" }),
    several,
    rays,
    crossFitted,
  ];
  const long = "Household_consumption_per_capita in constant dollars of 2015";
  const tiny = madeUp({ effects: [effect("d", { estimate: 3e-12, se: 1e-12 })] });

  test.each(["10pt", "11pt", "12pt"])("tables fit an article of %s, and six models need one tabular", async (size) => {
    const table = formatLatex(six, { stars: true });
    expect(table.match(/\\begin\{tabular\}/g)).toHaveLength(1);
    const tables = [
      table,
      ...range(5, (count) => formatLatex(six.slice(0, count + 1), { stars: true })),
      formatLatex(six, { uncertainty: "errors", labels: range(6, () => "Manufacturing and trade") }),
      formatLatex(six, { rename: { sales: long, price: long, store: long } }),
      formatLatex([...six, tiny, ...six], { stars: true }),
      formatLatex(namedAll("W".repeat(80))),
    ];
    expect(tables.join("")).not.toMatch(/scriptsize|tiny|resizebox|scalebox/);
    const { faults } = await compile(tables, { size });
    expect(faults.filter((fault) => size === "10pt" || fault.startsWith("Overfull"))).toEqual([]);
  });

  test("a table that is longer than a page goes on, and loses no row", async () => {
    const result = madeUp({ effects: range(40, (at) => effect(`year=${1980 + at}`)) });
    const { faults, text } = await compile([formatLatex([result, result], { caption: "Long" })]);
    expect(faults).toEqual([]);
    expect(text.match(/year=\d+/g)).toEqual(result.effects.map(({ name }) => name));
  });

  test("lines up the decimal points", async () => {
    // Each fraction has two digits, so the points line up if the numbers end together.
    const effects = [starred("a"), effect("b", { estimate: 1234.5, se: 25 }), effect("c", { estimate: 0.5 })];
    const table = formatLatex(madeUp({ effects }), { decimals: 2, uncertainty: "errors" });
    const { text } = await compile([table], { layout: "-bbox" });
    const ends = [...text.matchAll(/xMax="([\d.]+)"[^>]*>[^<]*\.\d\d(\)?)</g)].map(
      // A bracket of Computer Modern is 3.87 points wide.
      ([, end, bracket]) => Number(end) - (bracket ? 3.87 : 0),
    );
    expect(ends).toHaveLength(6);
    expect(Math.max(...ends) - Math.min(...ends)).toBeLessThan(0.05);
  });

  test.skipIf(lacks("lmodern.sty"))("prints every name as it was", async () => {
    const tables = ODD_NAMES.map((name) => formatLatex(namedAll(name), { caption: name, textWidth: 1000 }));
    const packages = String.raw`\usepackage[T1]{fontenc}\usepackage{lmodern}\pdfpagewidth=50cm`;
    const { text } = await compile(tables, { packages });
    for (const name of ODD_NAMES) expect(text.replace(/ +/g, " ")).toContain(`Clusters: ${name} 40`);
  });
});
