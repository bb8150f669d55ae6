import { html } from "../../bindings/report/markup.js";
import { plotSection } from "../../bindings/report/plot-section.js";
import { controlsSection, summarySection } from "../../bindings/report/result-section.js";
import { byId, create, render } from "./dom.js";
import { EXAMPLE_FILE } from "./example.js";
import { SAVED_ROWS_FILE, savedRows } from "./exports.js";
import type { Fit } from "./fitting.js";
import { codeFor, commandFor } from "./repeat.js";
import { copyOnClick, download } from "./saving.js";

export function enableCopying(): void {
  for (const id of ["command", "code"]) copyOnClick(`copy-${id}`, () => byId(id).textContent ?? "");
}

export function showPlots({ result, plots }: Fit): void {
  render("plots", plotSection(document, result, plots));
}

export function showResult(fit: Fit): void {
  const { source, model, result, rows } = fit;
  const { file, options } = source;
  render("summary", summarySection(result));
  if (rows) {
    const onclick = (): void => download(SAVED_ROWS_FILE, savedRows(rows));
    const button = create("button", { type: "button", onclick }, "Download the fitted values and residuals");
    byId("summary").append(create("div", { className: "buttons exports" }, button));
  }
  render("controls", controlsSection(result));
  showPlots(fit);
  render("repeat-note", html`With the package installed, in the folder that holds ${file.name}. `);
  if (file === EXAMPLE_FILE) {
    const onclick = (): void => download(file.name, file);
    byId("repeat-note").append(
      create("button", { type: "button", className: "link", onclick }, "Download the example"),
    );
  }
  byId("command").textContent = commandFor(file.name, options, model);
  byId("code").textContent = codeFor(file.name, options, model);
  byId("welcome").hidden = true;
  byId("result").hidden = false;
}

/**
 * On a phone the result is below the form. The focus follows, unless the user has gone on typing.
 * Returns a function that brings it back after the form's height has changed, unless the page has been scrolled since.
 */
export function revealResult(): () => void {
  if (document.activeElement?.matches("textarea, input, select")) return () => {};
  const summary = byId("summary");
  const scroll = (): void => {
    summary.scrollIntoView({ block: "nearest" });
    // Of a card that is taller than the screen, the top matters most.
    if (summary.getBoundingClientRect().top < 0) summary.scrollIntoView({ block: "start" });
  };
  summary.focus({ preventScroll: true });
  scroll();
  const revealedAt = window.scrollY;
  return () => {
    if (window.scrollY === revealedAt && document.activeElement === summary) scroll();
  };
}
