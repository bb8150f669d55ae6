// Warnings about clusters on which no robust error can be trusted.
import { indexOfMax } from "../arrays.js";
import type { Design } from "../design/design.js";
import { addScaled, dot } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { conjugateGradients } from "../engine/conjugate-gradients.js";
import { residualise } from "../engine/orthonormalise.js";
import type { Warning } from "../errors.js";
import type { Regressors } from "../regression/regression.js";
import type { Partition } from "../sample/partition.js";
import { describeDependence, describeGroup, UNIDENTIFIED } from "./leave-out.js";

const FEW_CLUSTERS = 10;
/** A group that alone identifies the effect holds far more than this share of v'v. */
const WORTH_CHECKING = 0.05;
const MOST_STEPS = 50;
/** The search ends when what is left of v'v could go only along directions whose leverage is this near to one. */
const SETTLED = 1e-5;

export function fewClusterWarnings(dimensions: readonly Partition[]): Warning[] {
  return dimensions
    .filter(({ count }) => count < FEW_CLUSTERS)
    .map(({ name, count }) => ({
      code: "few-clusters",
      message: `"${name}" has only ${count} clusters. Cluster-robust errors are unreliable with fewer than ${FEW_CLUSTERS}.`,
    }));
}

/** Looks at the group with the most of the treatment's variation. `isIdentified` skips what the jackknife has shown. */
export function dominanceWarnings(
  arena: Arena,
  design: Design,
  regressors: Regressors,
  at: number,
  groups: Partition,
  squares: Float64Array,
  isIdentified: boolean,
): Warning[] {
  const [v, treatment] = [regressors.influences[at], regressors.names[at]];
  return arena.scope((scratch) => {
    const group = indexOfMax(squares);
    const share = squares[group] / dot(v, v);
    if (!isIdentified && share > WORTH_CHECKING && dependsOnGroup(scratch, design, regressors, v, groups, group)) {
      const message = `${describeDependence(treatment, groups, group)}. No cluster-robust error is reliable here.`;
      return [{ code: "unidentified-without-cluster", message }];
    }
    // Of two equal clusters, rounding must not make one dominant.
    if (share <= 0.5 + 1e-9) return [];
    const message = `${Math.round(100 * share)}% of the variation in ${treatment} lies in ${describeGroup(groups, group)}. The interval may be too short.`;
    return [{ code: "dominant-cluster", message }];
  });
}

/**
 * With M the residual maker of the other regressors, a group takes v_g' M_gg⁺ v_g from v'v. Conjugate gradients approach that
 * from below and need only projections, so this works with any number of absorbed levels.
 */
function dependsOnGroup(
  arena: Arena,
  design: Design,
  { basis, span }: Regressors,
  v: Vector,
  { codes }: Partition,
  group: number,
): boolean {
  const onGroup = (vector: Vector): Vector => {
    const { values } = vector;
    for (let row = 0; row < codes.length; row++) if (codes[row] !== group) values[row] = 0;
    return vector;
  };
  const whole = dot(v, v);
  const multiply = ([direction]: readonly Vector[], [image]: readonly Vector[]): void => {
    image.values.set(direction.values);
    design.projection.apply(image);
    basis.residualise([image]);
    residualise(span, [image]);
    addScaled(image, dot(v, direction) / whole, v);
    onGroup(image);
  };
  let left = whole;
  const isSolved = (_: number, squares: number, taken: number): boolean => {
    left = whole - taken;
    return !(left > UNIDENTIFIED * whole && squares > (1e-14 + (SETTLED * left) / whole) * left);
  };
  conjugateGradients(arena, { multiply, isSolved, mostSteps: MOST_STEPS }, [onGroup(arena.copy(v))]);
  return !(left > UNIDENTIFIED * whole);
}
