import { expect, test } from "vitest";
import { withArena } from "../../bindings/engine/default-engine.ts";
import { normalEquationsBasis } from "../../bindings/regression/basis.ts";
import { norm, residualMaker } from "../support/algebra.js";
import { expectClose } from "../support/close.js";
import { generator, range } from "../support/random.js";

const random = generator(4);
const draw = () => range(300, random.normal);
const [y, ...x] = range(41, draw);
const plus = (a, b, share = 1) => a.map((value, row) => value + share * b[row]);

function withBasis(columns, work) {
  return withArena((arena) => {
    const vectors = columns.map((column) => arena.copy(column));
    const floors = columns.map((column) => 1e-7 * norm(column));
    return work(normalEquationsBasis(arena, [], vectors, floors), arena);
  });
}

test("X'X gives the rank and the residual, before and after the basis is made orthonormal", () => {
  const columns = [x[0], x[1], plus(x[0], x[1]), plus(x[1], x[2], 0.01), x[3].map((value) => 1e9 * value)];
  withBasis(columns, (basis, arena) => {
    const [before, after] = [arena.copy(y), arena.copy(y)];
    basis.residualise([before]);
    expect([basis.length, basis.orthonormal().length]).toEqual([4, 4]);
    basis.residualise([after]);
    for (const { values } of [before, after]) expectClose(values, residualMaker(columns)(y), 1e-11, { floor: 1 });
  });
});

test.each([
  ["a column of which 1e-5 is left", [x[0], plus(x[0], x[1], 1e-5)]],
  ["a column that X'X takes for dependent, though R would keep it", [x[0], plus(x[0], x[1], 4e-7)]],
  ["a near dependence that no pivot shows", x.map((own, k) => x.slice(0, k).reduce((a, b) => plus(a, b, -1), own))],
])("X'X is not trusted with %s", (_, columns) => {
  expect(withBasis(columns, (basis) => basis)).toBeUndefined();
});
