// The plots for a paper, each as the text of an SVG file that stands alone.
import { checkedNumber, requireKnownKeys } from "../checks.js";
import { UsageError } from "../errors.js";
import { coefficientSeries, eventSeries, periodFactors } from "./effect-series.js";
import { html, someDocument } from "./markup.js";
import { type LabelOptions, labelled, optionalText, type Results } from "./models.js";
import { type NameOptions, namer } from "./names.js";

export interface PlotOptions extends LabelOptions, NameOptions {
  /** A title above the plot. */
  caption?: string;
  /** In pixels, at which the type has 12. Default 560. */
  width?: number;
}

const KINDS = {
  drawCoefficients: coefficientSeries,
  drawEventStudy: eventSeries,
};

async function standAlone(kind: keyof typeof KINDS, results: Results, options: PlotOptions): Promise<string> {
  requireKnownKeys("option", options, ["labels", "caption", "width", "rename", "variableLabels"]);
  const look = {
    width: checkedNumber("width", options.width ?? 560, "300 pixels or more", (width) => width >= 300),
    title: optionalText("caption", options.caption),
    accent: "#1f5bc4",
    background: "#fff",
  };
  const data = KINDS[kind](labelled(results, options.labels), namer(options));
  const [plots, document] = await Promise.all([import("./effect-plots.js"), someDocument()]);
  const { width, height, fontSize, description, content } = plots[kind](document, data, look);
  const svg = html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" color="#000" fill="#000" text-anchor="middle" font-family="Helvetica, Arial, sans-serif" font-size="${fontSize}">
<title>${description}</title>
<rect width="${width}" height="${height}" fill="${look.background}"/>
${content}
</svg>\n`;
  // A browser writes this space as an entity of HTML, which XML lacks.
  return svg.source.replaceAll("&nbsp;", "&#160;");
}

/** Each treatment's estimate with its pointwise and simultaneous intervals. Several results stand side by side. */
export function coefficientPlot(results: Results, options: PlotOptions = {}): Promise<string> {
  return standAlone("drawCoefficients", results, options);
}

/** Throws a `UsageError` unless every result has a factor among its treatments. */
function requirePeriods(results: Results): void {
  const lacking = labelled(results).find(({ result }) => periodFactors(result, true).length === 0)?.result;
  if (!lacking) return;
  const mend = lacking.baseLevels
    ? "This result was saved without the order of its levels. Fit it again."
    : 'Fit with a treatment such as "factor(rel)" or "factor(year):treat".';
  throw new UsageError("bad-option", `An event-study plot needs the periods as a factor among the treatments. ${mend}`);
}

/** The effects of a factor of periods in their order, with pointwise and simultaneous intervals, and the base at zero. */
export async function eventStudyPlot(results: Results, options: PlotOptions = {}): Promise<string> {
  requirePeriods(results);
  return standAlone("drawEventStudy", results, options);
}
