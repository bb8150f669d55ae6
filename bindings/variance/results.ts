// What inference adds to a result.

export interface Inference {
  se: number;
  ci: [low: number, high: number];
  /** The estimate over its standard error. */
  statistic: number;
  pValue: number;
  /** Of the t distribution; null for the normal. */
  df: number | null;
}

/** How the estimate moves when one cluster is left out, with the selection held fixed. */
export interface Influence {
  dimension: string;
  cluster: string;
  rows: number;
  /** Null if the effect is not identified without the cluster. */
  change: number | null;
}

/** The restricted wild cluster bootstrap. `pValue` is that of no effect. */
export interface Bootstrap {
  pValue: number;
  ci: Interval;
  /** Fewer than were asked for, if those are all the patterns that there are. */
  draws: number;
  /** The cluster dimension that was drawn on, or `rows`. */
  dimension: string;
}

export interface Effect extends Inference {
  /** In a result of several outcomes. */
  outcome?: string;
  name: string;
  estimate: number;
  /** The same kind of variance with no clustering, and by each dimension alone. */
  unclustered: Inference;
  byDimension: Record<string, Inference>;
  /** G*: how many equal clusters the treatment's variation is worth, by dimension. Without clusters the key is `rows`. */
  effectiveClusters?: Record<string, number>;
  /** With several treatments: intervals that hold for all of them at once (max-t). */
  simultaneousCi?: [low: number, high: number];
  /** With the option `bootstrap`. */
  bootstrap?: Bootstrap;
  /** Under Poisson and logit: the exponentials of the estimate and its interval, a ratio of means or of odds. */
  ratio?: { estimate: number; ci: [low: number, high: number] };
  /** With the option `influence`. */
  influence?: Influence[];
}

/** A Wald test that several coefficients are all zero. */
export interface JointTest {
  /** F: the Wald statistic over the number of coefficients. */
  statistic: number;
  /** Of the F distribution. With a null denominator, numerator · F is chi-squared. */
  df: [numerator: number, denominator: number | null];
  pValue: number;
}

/** One restriction. `estimate` is its left side less its right, and `statistic` is t. */
export interface CombinationTest extends Inference {
  estimate: number;
}

/** Several restrictions. `statistic` is F, and is null, with a warning, if the clusters cannot support the test. */
export interface RestrictionsTest extends Pick<JointTest, "df"> {
  estimate?: undefined;
  statistic: number | null;
  pValue: number | null;
}

/** `outcome` comes in a result of several outcomes. */
export type HypothesisTest = { hypothesis: string; outcome?: string } & (CombinationTest | RestrictionsTest);

/** A null end is unbounded. */
export type Interval = [low: number | null, high: number | null];

export interface InstrumentSummary {
  /** How many columns were given. */
  candidates: number;
  /** Those in the first stage. */
  used: string[];
  /** Those left out because the controls or the other instruments explain them. */
  dropped: string[];
  /** The cluster-robust test of the instruments in the first stage. Null, with a warning, if the clusters cannot support it. */
  firstStage: JointTest | null;
  /** With several treatments: the conditional F of each. `firstStage` is then the weakest, and `andersonRubin` null. */
  conditional?: Record<string, JointTest | null>;
  /** The effects that the Anderson–Rubin test accepts, as rising intervals: none if it rejects all. Null with `firstStage`. */
  andersonRubin: Interval[] | null;
}
