import { version } from "../../package.json";
import { requireKnownKeys } from "../checks.js";
import { counted, UsageError } from "../errors.js";
import { tableMarkup } from "./html.js";
import { html, Markup, someDocument } from "./markup.js";
import { labelled, optionalText, type Results } from "./models.js";
import { namer } from "./names.js";
import { type PlotData, resultPlotData } from "./plot-data.js";
import { controlsSection, scrolling, summarySection } from "./result-section.js";
import { REPORT_STYLE } from "./style.js";
import { TABLE_OPTIONS, type TableOptions } from "./table-options.js";

export interface ReportOptions extends TableOptions {
  /** From `plotData`, one for each result. Without it the report draws what the results alone hold. */
  plots?: PlotData | readonly PlotData[];
  /** A command or code that repeats the fit, to be shown at the end. */
  command?: string;
}

const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

function checkedPlots(plots: ReportOptions["plots"], count: number): readonly PlotData[] | undefined {
  const all = plots === undefined ? undefined : [plots].flat().flatMap((data) => data?.outcomes ?? [data]);
  const isPlotData = (data: PlotData): boolean =>
    [data?.clustering, data?.penalty, data?.failures, data?.influence].every(Array.isArray);
  if (all === undefined || (all.length === count && all.every(isPlotData))) return all;
  throw new UsageError("bad-option", `plots must hold what plotData returns, for each of ${counted(count, "result")}.`);
}

/** One HTML file with the tables, the warnings, the chosen controls and the plots. It has no script and loads nothing. */
export async function htmlReport(results: Results, options: ReportOptions = {}): Promise<string> {
  requireKnownKeys("option", options, [...TABLE_OPTIONS, "plots", "command"]);
  const { plots, command, caption, ...tableOptions } = options;
  const models = labelled(results, options.labels);
  const given = checkedPlots(plots, models.length);
  const table = html`<section class="card">${scrolling("Table", tableMarkup(results, tableOptions))}</section>\n`;
  const title =
    optionalText("caption", caption) ||
    `Effects on ${[...new Set(models.map(({ result }) => result.outcome))].join(", ")}`;
  const [{ comparisonSection, plotSection }, document] = await Promise.all([
    import("./plot-section.js"),
    someDocument(),
  ]);
  const sections = models.map(
    (
      { label, result },
      at,
    ) => html`<section class="card">${summarySection(result, models.length > 1 ? label : undefined)}</section>
<section class="card">${plotSection(document, result, given?.[at] ?? resultPlotData(result), namer(options))}</section>
<section class="card">${controlsSection(result)}</section>\n`,
  );
  const repeat =
    optionalText("command", command) &&
    html`<section class="card"><h3>Repeat this fit</h3><pre>${command}</pre></section>`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(REPORT_STYLE)}</style>
</head>
<body>
<main class="report">
<h1>${title}</h1>
${models.length > 1 ? [table, html`<section class="card">${comparisonSection(document, models, namer(options))}</section>\n`, sections] : [sections, table]}${repeat}
<footer>Written by multiway-lasso ${version}.</footer>
</main>
</body>
</html>
`.source;
}
