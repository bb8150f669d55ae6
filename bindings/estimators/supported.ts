// The combinations of options that no estimator handles. They are refused before any data are read.
import { namesOf } from "../checks.js";
import { listed, UsageError } from "../errors.js";
import { FAMILIES } from "../family/table.js";
import type { Settings } from "../options.js";
import { PENALTIES, ruleOf } from "../penalty/table.js";
import { VARIANCES } from "../variance/table.js";

export function requireSupported(
  settings: Settings,
  hasInstruments: boolean,
  treatments: readonly string[] = [],
): void {
  const refuse = (what: string, mend: string): never => {
    throw new UsageError("unsupported-combination", `${what} is not supported. ${mend}`);
  };
  const { crossFit, variance = "paper" } = settings;
  const suited = namesOf(VARIANCES).filter((name) => VARIANCES[name].suitsCrossFitting);
  if (settings.selectInstruments && !hasInstruments)
    throw new UsageError("missing-option", "selectInstruments needs instruments to choose among.");
  if (settings.bootstrap && (crossFit || hasInstruments))
    refuse(`The bootstrap with ${crossFit ? "cross-fitting" : "instruments"}`, "Leave out one of the two.");
  if (FAMILIES[settings.family].likelihood) {
    const family = `The family ${settings.family} with`;
    const rules = namesOf(PENALTIES).filter((name) => ruleOf(name).suitsFamilies);
    if (hasInstruments) refuse(`${family} instruments`, "Use the linear model.");
    if (crossFit) refuse(`${family} cross-fitting`, "Leave out crossFit.");
    if (settings.bootstrap)
      refuse(`${family} the bootstrap`, "Leave it out: the default jackknife allows for few clusters.");
    if (!settings.standardize) refuse(`${family} standardize turned off`, "Leave it on.");
    if (!ruleOf(settings.penalty).suitsFamilies)
      refuse(`${family} the penalty ${settings.penalty}`, `Use one of ${listed(rules)}.`);
    if (settings.variance && VARIANCES[variance].source === "lassos")
      refuse(`${family} the variance ${variance}`, "Name another, or none.");
  }
  if (crossFit && hasInstruments) refuse("Cross-fitting with instruments", "Leave out one of the two.");
  for (const option of ["influence", "coefficients", "save"] as const)
    if (crossFit && settings[option] === true) refuse(`Cross-fitting with ${option}`, "Leave out one of the two.");
  if (crossFit && !suited.includes(variance))
    refuse(`Cross-fitting with the variance ${variance}`, `Use ${suited.join(" or ")}, or name no variance.`);
  if (crossFit && treatments.length > 1) {
    refuse(
      `Cross-fitting with several treatments (${listed(treatments)})`,
      "Give one treatment, and put any that are exogenous under keep.",
    );
  }
}
