// Joins the parts of the page: a file is surveyed, a model is fitted, and the result is shown.
import { version } from "../../package.json";
import { Activity } from "./activity.js";
import { DataPanel } from "./data-panel.js";
import { byId } from "./dom.js";
import { EXAMPLE_FILE, EXAMPLE_MODEL } from "./example.js";
import { type Dataset, type Fit, runFit } from "./fitting.js";
import { ModelForm } from "./model-form.js";
import { enableCopying, revealResult, showPlots, showResult } from "./result-view.js";
import { TablePanel } from "./table-panel.js";
import type { Source } from "./task-worker.js";
import { runTask } from "./tasks.js";

const reading = new Activity("data-activity");
const fitting = new Activity("fit-activity");
const dataPanel = new DataPanel(openSource);
const form = new ModelForm(markIfStale, fit);
const tablePanel = new TablePanel();

let dataset: Dataset | undefined;
let shown: Fit | undefined;

/** A result stays on show until the next, and must not be taken for that of another model. */
function markIfStale(): void {
  byId("stale").hidden =
    shown?.source === dataset?.source && JSON.stringify(shown?.model) === JSON.stringify(form.read());
}

function openSource(source: Source): void {
  dataset = undefined;
  fitting.clear();
  form.setEnabled(false);
  markIfStale();
  reading.run(async (running) => {
    const survey = await runTask("survey", [source], running, "Reading the file…");
    const isExample = source.file === EXAMPLE_FILE;
    dataset = { source, names: [...new Set(survey.names)] };
    dataPanel.show(source.file, survey);
    form.open(survey.columns, isExample ? EXAMPLE_MODEL : undefined);
    if (isExample) fit();
    return "";
  });
}

async function fit(): Promise<void> {
  const opened = dataset;
  if (!opened) return;
  let revealAgain: (() => void) | undefined;
  const onResult = (fitted: Fit): void => {
    shown = fitted;
    showResult(fitted);
    tablePanel.add(fitted);
    markIfStale();
    revealAgain = revealResult();
  };
  await fitting.run((running) => runFit(opened, form.read(), running, onResult, () => shown && showPlots(shown)));
  // The progress bar has gone, and on a phone the result has moved up by its height.
  revealAgain?.();
}

byId("example").addEventListener("click", () => dataPanel.open(EXAMPLE_FILE));
byId("version").textContent = version;
enableCopying();
