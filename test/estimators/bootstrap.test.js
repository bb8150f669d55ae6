import { describe, expect, test } from "vitest";
import { doubleSelection, fit, prepare } from "../../bindings/index.ts";
import { uniforms } from "../../bindings/random.ts";
import { formatMarkdown, formatText, parseResult, tidy } from "../../bindings/report/index.ts";
import { simulate, simulateSample } from "../../bindings/simulate/index.ts";
import { fitAsync } from "../../bindings/threads/index.ts";
import { dot, dummies, residualMaker, sum, weigher } from "../support/algebra.js";
import { expectClose } from "../support/close.js";
import { range } from "../support/random.js";
import { ask, codes, column, MODEL, refusal, table } from "./fixture.js";

const ids = {
  seven: column((row) => table.firm[row] % 7),
  three: column((row) => table.firm[row] % 3),
  two: column((row) => table.firm[row] % 2),
  row: column((row) => row),
  nearYear: column((row) => table.year[row] + 1e-4 * table.z1[row]),
};
const data = { ...table, ...ids };
const WEBB = [0.5, 1, 1.5].flatMap((square) => [-Math.sqrt(square), Math.sqrt(square)]);

/** Each cluster's weight in each draw, for clusters in rising order. */
function drawsOf(clusters, wanted, seed = 1) {
  const points = clusters <= 6 ? WEBB : [-1, 1];
  const { length } = points;
  if (length ** clusters <= wanted)
    return range(length ** clusters, (draw) =>
      range(clusters, (at) => points[Math.floor(draw / length ** at) % length]),
    );
  const uniform = uniforms(seed);
  return range(wanted, () => range(clusters, () => points[Math.floor(uniform() * length)]));
}

function writtenOut(effect) {
  const [name, trend] = effect.split(/[[\]]/);
  const means = dummies(data[name]);
  return trend ? [...means, ...means.map((dummy) => column((row) => dummy[row] * data[trend][row]))] : means;
}

/** The p-value of a hypothesis, with every draw fitted anew and every absorbed level a dummy. */
function byRefits({ d = ["d"], cluster = [], absorb = [], keep = [], weights, bootstrap }, treatment) {
  const weigh = weigher(weights && data[weights]);
  const others = ["x1", "x2", "x3", ...keep, ...d.filter((name) => name !== treatment)].map((name) => data[name]);
  const controls = [column(() => 1), ...others, ...absorb.flatMap(writtenOut)].map(weigh);
  const residual = residualMaker(controls);
  const [y, x] = [weigh(data.y), weigh(data[treatment])];
  const v = residual(x);
  const dimensions = (cluster.length > 0 ? cluster : ["row"]).map((name) => data[name]);
  const cells = dimensions.length === 2 && column((row) => `${dimensions[0][row]} ${dimensions[1][row]}`);
  const tOf = (outcome, hypothesis) => {
    const rest = residual(outcome);
    const estimate = dot(v, rest) / dot(v, v);
    const variance = (groups) => {
      const sums = new Map();
      for (const [row, id] of groups.entries())
        sums.set(id, (sums.get(id) ?? 0) + v[row] * (rest[row] - estimate * v[row]));
      return sum([...sums.values()].map((score) => score ** 2)) / dot(v, v) ** 2;
    };
    const singles = dimensions.map(variance);
    return (
      Math.abs(estimate - hypothesis) / Math.sqrt(Math.max(...singles, cells ? sum(singles) - variance(cells) : 0))
    );
  };
  const [drawn] = dimensions.toSorted((a, b) => new Set(a).size - new Set(b).size);
  const levels = [...new Set(drawn)].sort((a, b) => a - b);
  const places = drawn.map((id) => levels.indexOf(id));
  const draws = drawsOf(levels.length, bootstrap);
  const own = Number(draws.length === bootstrap);
  return (hypothesis) => {
    const r = residual(y.map((value, row) => value - hypothesis * x[row]));
    const bar = tOf(y, hypothesis) * (1 - 1e-9);
    const extreme = draws.filter(
      (w) =>
        tOf(
          y.map((value, row) => value + (w[places[row]] - 1) * r[row]),
          hypothesis,
        ) >= bar,
    );
    return (extreme.length + own) / (draws.length + own);
  };
}

describe.each([
  ["every pattern of signs", { cluster: ["seven"], bootstrap: 999 }],
  ["Webb's weights", { cluster: ["three"], bootstrap: 999, level: 0.8 }],
  ["seeded draws, two-way, weighted", { cluster: ["firm", "year"], weights: "w", bootstrap: 99 }],
  ["an effect within the clusters", { cluster: ["year", "seven"], absorb: ["firm"], bootstrap: 999 }],
  ["effects across the clusters", { cluster: ["seven"], absorb: ["firm", "year"], weights: "w", bootstrap: 999 }],
  ["the largest effect across the clusters", { cluster: ["year", "seven"], absorb: ["firm", "year"], bootstrap: 199 }],
  ["trends and a kept column", { cluster: ["seven"], absorb: ["firm[year]", "year"], keep: ["z1"], bootstrap: 999 }],
  [
    "a trend that is all but the years' effects",
    { cluster: ["seven"], absorb: ["firm[nearYear]", "year"], bootstrap: 999 },
  ],
  ["no clusters", { bootstrap: 99 }],
  ["two treatments", { d: ["d", "d2"], cluster: ["seven"], bootstrap: 999 }],
])("%s", (_, model) => {
  test("gives the p-value and the interval of real refits", () => {
    const alpha = 1 - (model.level ?? 0.95) + 1e-12;
    for (const { name, se, bootstrap } of ask({ cluster: undefined, ...model, penalty: "none" }, ids).effects) {
      const pValue = byRefits(model, name);
      expectClose(bootstrap.pValue, pValue(0), 1e-12);
      const [low, high] = bootstrap.ci;
      const step = 1e-6 * se;
      const rejected = [low - step, low + step, high - step, high + step].map((at) => pValue(at) <= alpha);
      expect(rejected).toEqual([true, false, false, true]);
    }
  });
});

test("changes nothing else, and follows the seed", () => {
  const { effects, ...rest } = ask({ bootstrap: 199 });
  const { bootstrap, ...effect } = effects[0];
  expect({ ...rest, effects: [effect] }).toEqual(ask({}));
  expect(bootstrap.draws).toBe(199);
  expect(ask({ bootstrap: 199, seed: 2 }).effects[0].bootstrap.ci).not.toEqual(bootstrap.ci);
});

test("is the same from arrays, from a prepared design and on any number of threads", async () => {
  const { y, d, ...design } = MODEL;
  const { bootstrap } = fit(table, { ...MODEL, bootstrap: 1999 }).effects[0];
  expect((await fitAsync(table, { ...MODEL, bootstrap: 1999 }, { threads: 3 })).effects[0].bootstrap).toEqual(
    bootstrap,
  );
  expectClose(prepare(table, design).fit({ y, d, bootstrap: 1999 }).effects[0].bootstrap, bootstrap, 1e-8);
  const { x1, x2, x3, firm, year } = table;
  const arrays = { y: table.y, d: table.d, x: { x1, x2, x3 }, clusters: { firm, year } };
  expectClose(doubleSelection(arrays, { bootstrap: 1999 }).effects[0].bootstrap, bootstrap, 1e-8);
});

test("two clusters reject nothing, and say so", () => {
  const result = ask({ cluster: "two", bootstrap: 999 }, ids);
  expect(result.effects[0].bootstrap).toMatchObject({ ci: [null, null], draws: 36, dimension: "two" });
  expect(codes(result)).toContain("bootstrap-unbounded");
});

test("refuses what it does not cover", () => {
  expect(refusal({ bootstrap: 999, instruments: "z1" })).toMatch(/^unsupported-combination: .*bootstrap.*instruments/);
  expect(refusal({ bootstrap: 999, crossFit: 3 })).toMatch(/^unsupported-combination: .*bootstrap.*cross-fitting/);
  expect(refusal({ bootstrap: 999, serial: "year" })).toMatch(/^unsupported-combination: .*bootstrap with serial/);
  expect(refusal({ bootstrap: 0.5 })).toMatch(/^bad-option: bootstrap must be a whole number/);
});

test("shows in the summary, in tables and in tidy rows, and survives saving", () => {
  const result = ask({ cluster: "seven", bootstrap: 999 }, ids);
  const { pValue, ci } = result.effects[0].bootstrap;
  expect(formatText(result)).toMatch(/Bootstrap +\[.+\], p = .+ \(128 draws on seven\)/);
  expect(formatMarkdown([result])).toContain("d, bootstrap p");
  expect(tidy(result)[0]).toMatchObject({
    "bootstrap.p.value": pValue,
    "bootstrap.low": ci[0],
    "bootstrap.high": ci[1],
  });
  expect(parseResult(JSON.stringify(result))).toEqual(result);
});

test("a simulation counts the bootstrap's intervals that hold the effect", () => {
  const options = { n: 8, dim: 3, reps: 30, penalty: "none", bootstrap: 999, level: 0.5 };
  const held = range(options.reps, (at) => {
    const model = { y: "y", d: "d", controls: ".", cluster: "i,j", penalty: "none", bootstrap: 999, level: 0.5 };
    const [low, high] = fit(simulateSample(options, at + 1), model).effects[0].bootstrap.ci;
    return Number(low <= 0.5 && high >= 0.5);
  });
  expectClose(simulate(options).coverage.bootstrap, sum(held) / options.reps, 1e-12);
});
