// The coverage table of docs/dependence.md. A row is a design, and a column is a way to fit it.

/**
 * @typedef {import("../bindings/simulate/options.js").SimulationOptions} Options
 * @typedef {import("../bindings/simulate/result.js").SimulationResult} Result
 * @typedef {{ options: Options, coverage?: (result: Result) => number | undefined }} Column
 */

/** @type {(label: (value: number) => string, values: number[], options: (value: number) => Options) => Record<string, Options>} */
const each = (label, values, options) => Object.fromEntries(values.map((value) => [label(value), options(value)]));

/** @param {number} n @param {number} m */
const serial = (n, m) =>
  each(
    (persistence) => `Serial, ${n} × ${m}, persistence ${persistence}`,
    [0, 0.5, 0.75],
    (persistence) => ({ design: "serial", n, m, persistence }),
  );

/** @type {Record<string, Options>} */
const SPATIAL = each(
  (reach) => `Spatial, 500 places, reach ${reach}`,
  [0, 1, 2],
  (reach) => ({ design: "spatial", reach }),
);

/** @type {Record<string, Options>} */
const DYADS = {
  "Dyads, 30 nodes": { design: "dyads", n: 30 },
  "Dyads, 15 nodes": { design: "dyads", n: 15 },
  "Dyads, 60 nodes, density 0.05": { design: "dyads", n: 60, density: 0.05 },
  "Dyads, 15 nodes, independent": { design: "dyads", n: 15, omega: 0 },
  "Dyads, 15 nodes, both ends absorbed": { design: "dyads", n: 15, absorb: true },
};

/** @type {(rows: Record<string, Options>, controls: string, options: Options) => Row[]} */
const fitted = (rows, controls, options) =>
  Object.entries(rows).map(([design, own]) => ({
    design,
    controls,
    options: { ...own, ...options },
    columns: (own.reach ?? 0) > 1 ? PAST_THE_CUTOFF : LINKED,
  }));

/**
 * A row lists the columns that it fills. `coverage` picks a column's figure from a result, where it is not `twoWay`.
 * @typedef {{ design: string, controls: string, options: Options, columns: Record<string, Column> }} Row
 * @type {Record<string, Column>}
 */
const LINKED = {
  Plain: { options: { plain: true, variance: "jackknife" } },
  "`cgm`": { options: { variance: "cgm" } },
  Default: { options: {} },
};

/** The default covers least where dependence reaches past the cutoff. The README quotes that, so it is measured more closely. */
const PAST_THE_CUTOFF = { ...LINKED, Default: { options: { reps: 100_000 } } };

/** @type {Record<string, Options>} */
const FEW_CLUSTERS = {
  ...each(
    (n) => `Clusters, ${n} unequal × 50`,
    [5, 7, 12],
    (n) => ({ n, m: 50, unbalanced: true, omega: [0.25, 0] }),
  ),
  "Clusters, 10 × 10": { n: 10, m: 10 },
  "Clusters, 8 × 30": { n: 8, m: 30 },
};

/** @type {Record<string, Column>} */
const BOOTSTRAPPED = {
  Default: { options: {} },
  Bootstrap: { options: { bootstrap: 999 }, coverage: ({ coverage }) => coverage.bootstrap },
};

/** @type {Row[]} */
export const ROWS = [
  ...fitted({ ...serial(25, 25), ...serial(50, 50), ...DYADS, ...SPATIAL }, "4, all in", { dim: 5, penalty: "none" }),
  ...fitted({ ...serial(40, 30), "Dyads, 30 nodes": DYADS["Dyads, 30 nodes"], ...SPATIAL }, "60, selected", {
    dim: 61,
  }),
  ...Object.entries(FEW_CLUSTERS).map(([design, own]) => ({
    design,
    controls: "4, all in",
    options: { ...own, dim: 5, penalty: /** @type {const} */ ("none") },
    columns: BOOTSTRAPPED,
  })),
];
