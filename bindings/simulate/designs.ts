// Every design, in one table. docs/simulation.md describes each.
import type { FamilyName } from "../family/table.js";
import type { Omega } from "./draws.js";
import type { OwnOptions } from "./equations.js";
import {
  clusterLevel,
  confounded,
  type Equations,
  fewTreated,
  geometric,
  instrumented,
  inverseSquare,
  paper,
  severalTreatments,
  spaced,
} from "./equations.js";
import { logitChoices, poissonCounts, provisions, shortPanel, tradeFlows } from "./families.js";
import type { LinkedDesign } from "./linked.js";
import { network, persistentPeriods, places } from "./linked.js";

export interface SimulationDesign {
  equations: Equations;
  /** Of the model that is fitted. Default `linear`. */
  family?: FamilyName;
  /** Where they differ from those of the paper's design. */
  defaults?: { n?: number; m?: number; dim?: number; absorb?: boolean; crossFit?: number; omega?: Omega };
  /** If its rows are linked, and not just clustered. */
  linked?: LinkedDesign;
  /** The options that it takes beyond the common ones, with their defaults. */
  own?: OwnOptions;
}

const CONFOUNDERS = { confounders: 10 };
const TREATMENTS = { treatments: 3 };
const INSTRUMENTS = { instruments: 3, firstStage: 1, selectInstruments: false };
const HUNDRED_CONTROLS = { n: 25, dim: 101 };
/** Each is too small for a lasso to be sure of, and together they bias the estimate. */
const equal = spaced(0.12);

const STRONG = { defaults: { n: 25, dim: 61 }, own: { confounders: 3 } };
const SMALL = { ...STRONG, own: CONFOUNDERS };

const TABLE = {
  paper: { equations: paper },
  confounded: { equations: confounded(inverseSquare) },
  "many-confounders": { equations: confounded(spaced(0.5)), own: CONFOUNDERS },
  treatments: { equations: severalTreatments(inverseSquare, 1), own: TREATMENTS },
  instruments: { equations: instrumented(inverseSquare, (l) => (k) => (k === l ? 0.5 : 0)), own: INSTRUMENTS },
  "cross-fit": { equations: confounded(geometric), defaults: { crossFit: 5 } },
  equal: { equations: confounded(equal), defaults: HUNDRED_CONTROLS, own: CONFOUNDERS },
  opposite: { equations: confounded(equal, spaced(-0.12)), defaults: HUNDRED_CONTROLS, own: CONFOUNDERS },
  dense: { equations: confounded(() => 0.04), defaults: HUNDRED_CONTROLS },
  "small-table": { equations: confounded(spaced(0.2)), defaults: { n: 12, dim: 401 }, own: CONFOUNDERS },
  "equal-treatments": {
    equations: severalTreatments(equal, 0),
    defaults: HUNDRED_CONTROLS,
    own: { ...CONFOUNDERS, ...TREATMENTS },
  },
  "equal-instruments": {
    equations: instrumented(equal, () => equal),
    defaults: HUNDRED_CONTROLS,
    own: { ...CONFOUNDERS, ...INSTRUMENTS },
  },
  "few-treated": { equations: fewTreated, defaults: { n: 30, m: 20, dim: 101, absorb: true } },
  "cluster-level": { equations: clusterLevel, defaults: { n: 60, m: 12, dim: 41 } },
  serial: {
    equations: confounded(inverseSquare),
    linked: persistentPeriods,
    defaults: { n: 25, dim: 61, omega: [0.25, 0.5] },
    own: { persistence: 0.5, plain: false },
  },
  dyads: {
    equations: confounded(inverseSquare),
    linked: network,
    defaults: { n: 30, dim: 61, omega: [1 / 3, 1 / 3] },
    own: { density: 1, plain: false },
  },
  spatial: {
    equations: confounded(inverseSquare),
    linked: places,
    defaults: { n: 500, dim: 61, omega: [0.5, 0] },
    own: { reach: 1, plain: false },
  },
  poisson: { family: "poisson", equations: poissonCounts(confounded(spaced(0.5))), ...STRONG },
  "poisson-small": { family: "poisson", equations: poissonCounts(confounded(spaced(0.15))), ...SMALL },
  "poisson-steep": {
    family: "poisson",
    equations: poissonCounts(confounded(spaced(0.1), spaced(0.7))),
    ...STRONG,
    own: { confounders: 5 },
  },
  "poisson-treatments": {
    family: "poisson",
    equations: poissonCounts(severalTreatments(spaced(0.3), 0)),
    ...STRONG,
    own: { ...STRONG.own, ...TREATMENTS },
  },
  gravity: {
    family: "poisson",
    equations: poissonCounts(provisions(spaced(0.5), spaced(0.3))),
    linked: tradeFlows,
    defaults: { n: 15, dim: 31, omega: [0.5, 0.25] },
    own: { ...STRONG.own, plain: false },
  },
  logit: { family: "logit", equations: logitChoices(spaced(0.5)), ...STRONG },
  "logit-small": { family: "logit", equations: logitChoices(spaced(0.15)), ...SMALL },
  "logit-panel": {
    family: "logit",
    equations: logitChoices(spaced(0.5)),
    linked: shortPanel,
    defaults: { n: 125, m: 5, dim: 61, absorb: true },
    own: STRONG.own,
  },
} satisfies Record<string, SimulationDesign>;

export type DesignName = keyof typeof TABLE;
export const DESIGNS: Record<DesignName, SimulationDesign> = TABLE;
export const DESIGN_NAMES = Object.keys(DESIGNS) as DesignName[];
