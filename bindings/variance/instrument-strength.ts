// The first-stage tests, the Anderson–Rubin set, and what they warn of (docs/estimators.md).
// With k treatments and L instruments, each treatment gets the conditional F of Sanderson and Windmeijer (2016). It tests
// that the instruments predict d_j − D₋ⱼδ, with δ from two-stage least squares, on L − k + 1 degrees of freedom.
import type { Design } from "../design/design.js";
import { crossProducts, norm } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { DataError, type Warning } from "../errors.js";
import type { Square } from "../matrix.js";
import { factorise, type Regression, regressOn } from "../regression/regression.js";
import { andersonRubinSet } from "./anderson-rubin.js";
import { scoreSumsBy, Variances } from "./covariance.js";
import { waldTest } from "./joint.js";
import { type Jackknife, jackknifeSums } from "./leave-out.js";
import type { InstrumentSummary, JointTest } from "./results.js";
import { VARIANCES, type VarianceSettings } from "./table.js";
import { combinations, type TwoStages } from "./two-stage-refits.js";

/** The usual rule of thumb. */
const WEAK = 10;
/** A unit vector with less than this left of it lies in the span of those before it. */
const DEPENDENT = 1e-7;

type Strength = Pick<InstrumentSummary, "firstStage" | "conditional" | "andersonRubin">;

export function instrumentStrength(
  arena: Arena,
  design: Design,
  stages: TwoStages,
  jackknife: Jackknife,
  settings: VarianceSettings,
  warnings: Warning[],
): Strength {
  const { names, estimates } = stages.regression;

  /** That the first `count` coefficients are zero. The covariance is of all of them, for each of the `residuals`. */
  const testOf = (stage: Regression, residuals: Vector[], count: number, what: string): [JointTest, Square] | [] => {
    const sums =
      VARIANCES[settings.variance].source === "refits"
        ? jackknifeSums(jackknife.leastSquares(stage, residuals), stage.names)
        : scoreSumsBy(stage.influences, residuals);
    const variances = new Variances(design, settings, stage, sums);
    let cause = "Too few clusters inform on them. Use fewer instruments, or select among them.";
    try {
      const covariance = variances.summed();
      const test = waldTest(arena, stage.estimates.slice(0, count), variances, covariance);
      if (test) return [test, covariance];
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      cause = error.message;
    }
    const message = `The instruments may be weak, but there is no ${what}. ${cause}`;
    warnings.push({ code: "no-first-stage-test", message });
    return [];
  };
  const warnIfWeak = ({ statistic }: JointTest, what: string, advice: string): void => {
    const message = `The instruments are weak: the ${what} is ${statistic.toPrecision(3)}, under ${WEAK}. ${advice}`;
    if (statistic < WEAK) warnings.push({ code: "weak-instruments", message });
  };

  if (names.length > 1) {
    const count = stages.reduced.names.length - names.length + 1;
    const tests = names.map((name, at) => {
      const what = `conditional first-stage F of ${name}`;
      const stage = conditionalStage(arena, stages, at);
      const [test = null] = testOf(stage, [stage.e], count, what);
      if (test) warnIfWeak(test, what, "The estimates may be biased, and the intervals too short.");
      return test;
    });
    const weakest = tests.reduce((least, test) => least && test && (test.statistic < least.statistic ? test : least));
    const conditional = Object.fromEntries(names.map((name, at) => [name, tests[at]]));
    return { firstStage: weakest, conditional, andersonRubin: null };
  }

  const [[first], reduced, [estimate]] = [stages.first, stages.reduced, estimates];
  const missing = "first-stage F or Anderson-Rubin set";
  const [firstStage, covariance] = testOf(first, [first.e, reduced.e], first.names.length, missing);
  if (!firstStage || !covariance) return { firstStage: null, andersonRubin: null };
  warnIfWeak(firstStage, "first-stage F", "Rely on the Anderson-Rubin set, not the interval.");
  const forms = {
    coefficients: [...first.estimates, ...reduced.estimates],
    covariance,
    df: firstStage.df[1],
    centre: estimate,
    scale: norm(reduced.e) / norm(first.e),
  };
  const andersonRubin = andersonRubinSet(arena, forms, settings.level);
  if (!andersonRubin.some(([low, high]) => (low ?? estimate) <= estimate && estimate <= (high ?? estimate))) {
    const message =
      "The Anderson-Rubin test rejects the estimate itself: the instruments disagree, so some may be invalid.";
    warnings.push({ code: "instruments-disagree", message });
  }
  return { firstStage, andersonRubin };
}

/**
 * The regression of d_j − D₋ⱼδ on the instruments. They are rotated so that the last k − 1 span the other treatments' fits,
 * whose coefficients δ has made zero, and only the first L − k + 1 are left to test.
 */
function conditionalStage(arena: Arena, { regression, reduced, d }: TwoStages, j: number): Regression {
  const { basis, influences, names } = regression;
  // Column j of (D'PD)⁻¹ is (1, −δ), up to a factor that no F depends on.
  const [response] = combinations(arena, d, [[...crossProducts(influences, [influences[j]])]]);
  const unit = (values: number[]): number[] => values.map((value) => value / Math.hypot(...values));
  const inSpan = d.map((column) => unit([...crossProducts(reduced.span, [column])]));
  const others = combinations(arena, reduced.span, inSpan).filter((_, at) => at !== j);
  const labels = [...names.filter((_, at) => at !== j), ...reduced.names];
  const rotated = factorise(
    arena,
    basis,
    [...others, ...reduced.span],
    labels,
    labels.map(() => DEPENDENT),
  );
  const turn = <Item>(items: Item[]): Item[] => [...items.slice(others.length), ...items.slice(0, others.length)];
  return regressOn(
    factorise(
      arena,
      basis,
      turn(rotated.span),
      turn(rotated.names),
      labels.map(() => 0),
    ),
    response,
  );
}
