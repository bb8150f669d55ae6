// A model with long names and many treatments, and a check that the page shows all of it.
import { generator, range } from "../support/random.js";
import { csv } from "./tables.js";

const OUTCOME = "log_real_household_consumption_expenditure_per_adult_equivalent";
const PERIOD = "years_since_the_municipality_adopted_the_reform";
const UNIT = "municipality_identifier_in_the_national_census";
const CONTROL = "share_of_adults_with_completed_secondary_education_";

const random = generator(2);
const rows = range(45 * 12, (row) => ({ unit: Math.floor(row / 12), year: row % 12 }));
const since = rows.map(({ unit, year }) => (unit % 3 === 0 ? -1000 : Math.max(-4, Math.min(6, year - 2 - (unit % 5)))));
const controls = range(3, (at) => [CONTROL + at, rows.map(() => random.normal())]);

export const LONG_NAMES = {
  file: "household_panel_of_all_municipalities_merged_final_version_2.csv",
  content: csv(
    new Map([
      [OUTCOME, since.map((period, row) => 0.2 * Math.max(0, period + 1) + controls[0][1][row] + random.normal())],
      [PERIOD, since],
      [UNIT, rows.map(({ unit }) => `The municipality with number ${unit}`)],
      ["year", rows.map(({ year }) => 2000 + year)],
      ...controls,
    ]),
  ),
  model: {
    y: OUTCOME,
    d: `factor(${PERIOD})`,
    cluster: `${UNIT}, year`,
    controls: ".",
    absorb: `${UNIT}, year`,
    base: ["-1", "-1000"],
  },
};

export const WIDTHS = [360, 768, 1280];

/** Runs in the page. Lists whatever is cut off, or sticks out of the window, its card or its plot. */
export function clipped() {
  const faults = [];
  const note = (element, fault) => faults.push(`${element.localName} "${element.textContent.slice(0, 40)}" ${fault}`);
  if (document.documentElement.scrollWidth > window.innerWidth) faults.push("the page scrolls sideways");
  for (const element of document.querySelectorAll(
    ".card :is(.scroll, pre, textarea, button, dd, dt, label, li, p, h2, h4)",
  )) {
    if (!element.checkVisibility() || element.matches(".scroll:has(.columns)")) continue;
    // An inline element has no box of its own, and no client width.
    if (element.clientWidth > 0 && element.scrollWidth > element.clientWidth + 1)
      note(element, "is wider than its box");
    if (element.matches("textarea") && element.scrollHeight > element.clientHeight + 2) note(element, "is cut short");
    if (element.getBoundingClientRect().right > element.closest(".card").getBoundingClientRect().right)
      note(element, "leaves its card");
  }
  for (const text of document.querySelectorAll("svg text")) {
    const [own, plot] = [text, text.closest("svg")].map((element) => element.getBoundingClientRect());
    if (own.left < plot.left - 2 || own.right > plot.right + 2) note(text, "leaves its plot");
  }
  return faults;
}
