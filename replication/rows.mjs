// Every simulation behind docs/replication.md. Rows of one size and design share a seed, and so their samples.

/** @typedef {{ id: string, label: string, options: import("../bindings/simulate/index.js").SimulationOptions }} Row */

/** Chiang and Sasaki's Table 1, from 25,000 replications: N = M, dim, mean, SD, RMSE, and 0-, 1- and 2-way coverage. */
export const TABLE_1 = [
  [10, 100, 0.491, 0.172, 0.172, 0.808, 0.797, 0.919],
  [10, 200, 0.48, 0.356, 0.357, 0.753, 0.747, 0.877],
  [10, 400, 0.459, 0.744, 0.745, 0.682, 0.69, 0.822],
  [10, 800, 0.438, 0.959, 0.961, 0.615, 0.634, 0.764],
  [10, 1600, 0.394, 1.14, 1.14, 0.555, 0.585, 0.704],
  [20, 100, 0.499, 0.076, 0.076, 0.855, 0.858, 0.964],
  [20, 200, 0.498, 0.075, 0.075, 0.863, 0.86, 0.962],
  [20, 400, 0.496, 0.079, 0.079, 0.846, 0.841, 0.951],
  [20, 800, 0.492, 0.086, 0.086, 0.808, 0.803, 0.93],
  [20, 1600, 0.487, 0.098, 0.099, 0.763, 0.762, 0.903],
  [40, 100, 0.501, 0.045, 0.045, 0.792, 0.848, 0.959],
  [40, 200, 0.5, 0.041, 0.041, 0.83, 0.859, 0.962],
  [40, 400, 0.5, 0.037, 0.037, 0.869, 0.876, 0.97],
  [40, 800, 0.499, 0.037, 0.037, 0.87, 0.871, 0.968],
  [40, 1600, 0.498, 0.038, 0.038, 0.862, 0.859, 0.964],
].map(([n, dim, mean, sd, rmse, zeroWay, oneWay, twoWay], at) => ({
  size: `${n}x${n}-${dim}`,
  design: { n, dim, seed: at + 1 },
  published: { mean, sd, rmse, coverage: { zeroWay, oneWay, twoWay } },
}));

export const PUBLISHED_REPS = 25_000;
const PAPER_PROCEDURE = /** @type {const} */ ({ penalty: "cv", variance: "paper" });

/** @type {[label: string, options: Row["options"]][]} */
const OTHER_DESIGNS = [
  ["confounded", { design: "confounded" }],
  ["confounded, independent", { design: "confounded", omega: 0 }],
  ["confounded, weak", { design: "confounded", omega: 0.1 }],
  ["confounded, strong", { design: "confounded", omega: 0.4 }],
  ["confounded, unbalanced", { design: "confounded", unbalanced: true }],
  ["confounded, absorbed", { design: "confounded", absorb: true }],
  ["paper, independent", { omega: 0 }],
  ["paper, weak", { omega: 0.1 }],
  ["paper, unbalanced", { unbalanced: true }],
  ["10 confounders", { design: "many-confounders" }],
  ["20 confounders", { design: "many-confounders", confounders: 20 }],
  ["10 confounders, strong", { design: "many-confounders", omega: 0.4 }],
  ["4 confounders, 15 × 15", { design: "many-confounders", confounders: 4, n: 15 }],
  ["confounded, 200 × 10", { design: "confounded", n: 200, m: 10 }],
  ["confounded, weak, 200 × 10", { design: "confounded", n: 200, m: 10, omega: 0.1 }],
  ["10 confounders, weak, 200 × 10", { design: "many-confounders", n: 200, m: 10, omega: 0.1 }],
];

/** @type {[label: string, options: Row["options"]][]} */
const OTHER_ESTIMATORS = [
  ["3 treatments", { design: "treatments" }],
  ["3 instruments", { design: "instruments" }],
  ["3 weak instruments", { design: "instruments", firstStage: 0.1 }],
  ["30 instruments, selected", { design: "instruments", instruments: 30, selectInstruments: true }],
  ["cross-fitting, 2 folds", { design: "cross-fit", crossFit: 2 }],
  ["cross-fitting, 3 folds", { design: "cross-fit", crossFit: 3 }],
  ["cross-fitting, 5 folds", { design: "cross-fit", crossFit: 5 }],
];

/** @type {Record<string, [label: string, options: Row["options"]][]>} Each runs with both methods, at both effects. */
export const COMPARED = {
  hard: [
    ["equal", { design: "equal" }],
    ["opposite", { design: "opposite" }],
    ["dense", { design: "dense" }],
    ["equal, 800 controls", { design: "equal", dim: 801 }],
    ["small-table", { design: "small-table" }],
    ["paper, strong, 25 × 25", { n: 25, dim: 101, omega: 0.4 }],
    ["few-treated", { design: "few-treated" }],
    ["cluster-level, 60 clusters, 40 controls", { design: "cluster-level" }],
    ["cluster-level, 60 clusters, 300 controls", { design: "cluster-level", dim: 301 }],
    ["cluster-level, 30 clusters, 300 controls", { design: "cluster-level", n: 30, dim: 301 }],
  ],
  joint: [
    ["equal-treatments", { design: "equal-treatments" }],
    ["equal-instruments", { design: "equal-instruments" }],
  ],
  paper: TABLE_1.map(({ size, design }) => [size, design]),
};

export const EFFECTS = [0.5, -0.5];
const METHODS = /** @type {const} */ ({ defaults: {}, auto: { penalty: "auto", variance: "jackknife" } });
const REPS = 1000;

/** @type {(label: string) => string} */
const slug = (label) => label.replaceAll(" × ", "x").replace(/\W+/g, "-");
/** @type {(method: string, label: string, effect: number) => string} */
export const comparedId = (method, label, effect) => `${method}/${slug(label)}/${effect}`;

/** @param {string} group @param {[string, Row["options"]][]} list @param {Row["options"]} common @returns {Row[]} */
function labelled(group, list, common) {
  return list.map(([label, options]) => ({ id: `${group}/${slug(label)}`, label, options: { ...common, ...options } }));
}

/** @type {Row[]} */
export const ROWS = [
  ...Object.entries(METHODS).flatMap(([name, method]) =>
    Object.values(COMPARED)
      .flat()
      .flatMap(([label, design]) =>
        EFFECTS.map((effect) => ({
          id: comparedId(name, label, effect),
          label,
          options: { ...design, ...method, effect, reps: REPS },
        })),
      ),
  ),
  ...labelled("designs", OTHER_DESIGNS, { n: 25, dim: 100, reps: REPS }),
  ...labelled("estimators", OTHER_ESTIMATORS, { n: 25, dim: 101, reps: REPS }),
  ...TABLE_1.map(({ size, design }) => ({
    id: `paper/${size}`,
    label: size,
    options: { ...design, ...PAPER_PROCEDURE, reps: design.n === 40 && design.dim >= 800 ? 500 : 1000 },
  })),
];
