// The numbers behind the three plots, as far as a result alone holds them.
import type { Model } from "../api/table.js";
import { total } from "../arrays.js";
import { grouped, type Warning } from "../errors.js";
import { hasLassos } from "../penalty/table.js";
import type { Effect, FitResult, Inference, Influence } from "../result.js";
import { MOST_DEFAULT_DUMMIES } from "../variance/effect.js";
import { selects } from "./models.js";

export interface EstimatePoint {
  term: string;
  estimate: number;
  se: number;
  low: number;
  high: number;
}

export interface ClusteringPoint extends EstimatePoint {
  /** The dimensions clustered by: none, one, or all. */
  dimensions: string[];
}

export interface PenaltyPoint extends EstimatePoint {
  /** Times the model's own penalty. */
  factor: number;
  /** How many controls were selected. */
  selected: number;
}

export interface InfluencePoint extends Influence {
  term: string;
}

export interface ReachPoint extends EstimatePoint {
  /** The lags, or the cutoff in kilometres. */
  reach: number;
}

export type PlotName = "clustering" | "penalty" | "influence";

export interface PlotData {
  clustering: ClusteringPoint[];
  penalty: PenaltyPoint[];
  /** The penalties at which the fit failed or did not converge. They have no point. */
  failures: (Warning & { factor: number })[];
  influence: InfluencePoint[];
  /** With `serial` or `spatial`: the fit at other lags or cutoffs, and those at which it failed. */
  reach?: { points: ReachPoint[]; failures: (Warning & { reach: number })[] };
  /** For each plot that has no data, why. */
  unavailable: Partial<Record<PlotName | "reach", string>>;
  /** With several outcomes: the data of each. The other fields are then the first's. */
  outcomes?: PlotData[];
}

export function estimatePoint(effect: Effect, { se, ci }: Inference = effect): EstimatePoint {
  return { term: effect.name, estimate: effect.estimate, se, low: ci[0], high: ci[1] };
}

function clusteringPoints(effect: Effect): ClusteringPoint[] {
  const names = Object.keys(effect.byDimension);
  if (names.length === 0) return [];
  return [
    { ...estimatePoint(effect, effect.unclustered), dimensions: [] },
    ...names.map((name) => ({ ...estimatePoint(effect, effect.byDimension[name]), dimensions: [name] })),
    ...(names.length > 1 ? [{ ...estimatePoint(effect), dimensions: names }] : []),
  ];
}

/** The model to fit when plots will follow, so that its one fit gives the influence too. */
export function withInfluence(model: Model): Model {
  return { ...model, influence: model.influence || "auto" };
}

/** The result of `withInfluence(model)` as the model itself would have given it. */
export function asAsked(result: FitResult, model: Model): FitResult {
  if (result.outcomes) result = { ...result, outcomes: result.outcomes.map((one) => asAsked(one, model)) };
  return model.influence ? result : { ...result, effects: result.effects.map(({ influence, ...effect }) => effect) };
}

function whyNoInfluence({ absorbed }: FitResult): string {
  const levels = Object.values(absorbed);
  const dummies = total(levels) - Math.max(0, ...levels);
  if (dummies <= MOST_DEFAULT_DUMMIES) return "The model was fitted without the option influence.";
  return `Leaving clusters out would need dummies for ${grouped(dummies)} absorbed levels, which is slow. Choose the option influence to have it anyway.`;
}

function influencePoints({ effects }: FitResult): InfluencePoint[] {
  return effects.flatMap(({ name, influence = [] }) => influence.map((point) => ({ term: name, ...point })));
}

/** The plots that make no sense for this model, and why. */
export function inapplicable(result: FitResult): PlotData["unavailable"] {
  const { clusters, settings, crossFit } = result;
  return {
    ...(crossFit && { influence: "Cross-fitting has no single regression from which to leave a cluster out." }),
    ...(Object.keys(clusters).length === 0 &&
      !result.link && {
        clustering: "The model has no clusters, so there is only the one interval.",
        influence: "The model has no clusters to leave out.",
      }),
    ...(!selects(result) && { penalty: "There are no candidate controls to penalise." }),
    ...(!hasLassos(settings.penalty) && { penalty: "The model has no penalty: every control is in." }),
  };
}

/** What can be drawn without further fits. `why` stands in for the plot of the penalties. */
export function resultPlotData(result: FitResult, why?: string): PlotData {
  const outcomes = result.outcomes?.map((one) => resultPlotData(one, why));
  if (outcomes) return { ...outcomes[0], outcomes };
  const influence = influencePoints(result);
  const needsData = why ?? "This needs the data, which a result does not hold.";
  return {
    clustering: result.effects.flatMap(clusteringPoints),
    penalty: [],
    failures: [],
    influence,
    unavailable: {
      penalty: needsData,
      ...((result.link?.lags ?? result.link?.cutoff) !== undefined && { reach: needsData }),
      ...(influence.length === 0 && { influence: whyNoInfluence(result) }),
      ...inapplicable(result),
    },
  };
}
