// The calls of docs/recipes.md that match other software.
import { test } from "vitest";
import { fit, lasso } from "../../bindings/index.ts";
import { expectClose } from "../support/close.js";
import { fromR, lassoArrays, tables } from "../support/fixtures.js";
import { range } from "../support/random.js";

const peers = fromR("peers");

test.each([
  ["vcovCL", { cluster: "firm,year", variance: "cgm", adjust: "each" }],
  ["vcovCL, weights", { cluster: "firm,year", variance: "cgm", adjust: "each", weights: "w" }],
  ["vcovCL, HC0", { cluster: "firm,year", variance: "cgm", adjust: "none" }],
  ["vcovCL, HC3", { cluster: "firm" }],
  ["vcovHC, HC1", { variance: "cgm" }],
])("matches sandwich's %s", (name, options) => {
  const { effects } = fit(tables.panel, { y: "y", d: "d", keep: "x1 + x2", penalty: "none", ...options });
  expectClose(effects[0].se, peers[name], 1e-9);
});

test.each([
  ["glmnet", false, true],
  ["glmnet, weights", true, true],
  ["glmnet, not standardised", false, false],
])("matches %s at 2 n times its lambda", (name, weighted, standardize) => {
  const arrays = lassoArrays({ table: "panel", columns: range(16, (k) => `x${k + 1}`), weighted });
  const { intercept, coefficients } = lasso(arrays, { penalty: 2 * arrays.y.length * 0.1, standardize });
  expectClose([intercept, ...coefficients], peers[name], 1e-6, { floor: 1 });
});
