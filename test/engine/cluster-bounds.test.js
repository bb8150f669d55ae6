// The bounds that the 16-bit copies give on clustered scores, against the sums themselves.
import { expect, test } from "vitest";
import { Projection } from "../../bindings/absorb/projection.ts";
import { ColumnSource } from "../../bindings/design/column-source.ts";
import { DenseScreen } from "../../bindings/design/dense-screen.ts";
import { withArena } from "../../bindings/engine/default-engine.ts";
import { Grouping } from "../../bindings/engine/grouping.ts";
import { generator, range } from "../support/random.js";

const n = 2501;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const length = (values) => Math.sqrt(sum(values.map((value) => value * value)));
const random = generator(1);
const normals = () => range(n, random.normal);
const spiked = () => normals().map((value, row) => (row === 77 ? 1e4 : value));
// Two values alone round the same way on every row, so that their errors add up.
const twoValued = () => range(n, (row) => (row % 41 < 13 ? 1 : -0.37));
const columns = [normals(), normals().map((value) => value ** 3), spiked(), twoValued()];
const vectors = [normals(), spiked(), twoValued()];

test.for([
  ["firms", (row) => Math.floor(row / 41)],
  ["periods", (row) => row % 41],
  ["firms of unlike sizes", (row) => Math.floor(Math.sqrt(row) / 2)],
])("%s", ([, codeOf]) => {
  const codes = Int32Array.from(range(n, codeOf));
  const count = Math.max(...codes) + 1;
  const bounds = withArena((arena) => {
    const recipes = columns.map((column) => ({ parts: [column] }));
    const source = new ColumnSource(arena, new Projection(arena, n, []), recipes);
    const screen = new DenseScreen(arena, source, range(columns.length), true);
    const [given, lower] = [
      vectors.map((vector) => arena.copy(vector)),
      vectors.map(() => arena.zeros(columns.length)),
    ];
    expect(screen.clusterNorms(given, [new Grouping(arena, { codes, count })], lower)).toBe(true);
    return lower.map(({ values }) => [...values]);
  });
  const shares = vectors.map((vector, j) =>
    columns.map((column, k) => {
      const mean = sum(column) / n;
      const centred = column.map((value) => value - mean);
      const scores = centred.map((value, row) => value * vector[row]);
      const [meanScore, sums] = [sum(scores) / n, range(count, () => 0)];
      for (const [row, score] of scores.entries()) sums[codes[row]] += score - meanScore;
      return (bounds[j][k] * length(centred)) / length(sums);
    }),
  );
  expect(Math.max(...shares.flat())).toBeLessThan(1);
  expect(shares[0][0]).toBeGreaterThan(0.9);
});
