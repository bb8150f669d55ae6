/** How the mean μ of an outcome follows the index η = offset + αd + controls + effects. */
export interface Family {
  /** For reports. */
  label: string;
  /** For help texts and menus. */
  description: string;
  /** Absent for the linear model, which needs no iterations. */
  likelihood?: Likelihood;
}

/** A row's log-likelihood is ℓ = yη − b(η) + c(y), with μ = b′(η) and the slope h = b″(η) (McCullagh and Nelder 1989). */
export interface Likelihood {
  /** What exp α is called. */
  ratio: string;
  /** The kernel that computes μ, h and yη − b(η). */
  kernel: "poissonRows" | "logitRows";
  /** The ends of the range of μ. A y may lie at one, but η would be infinite there. */
  range: readonly [low: number, high: number];
  /** How a message describes a y outside of that range. */
  outOfRange: string;
  /** The η to start from, given a first guess at the mean. */
  start(y: number, mean: number): number;
  /** yη − b(η), at μ = y. */
  saturated(y: number): number;
  /** c(y) */
  constant(y: number): number;
  /** How many times the controls are selected, each time with the weights of the fit before. */
  passes: number;
  /** What goes wrong when this many absorbed effects have few rows for each level, if anything does. */
  incidentalBias(effects: number): string | undefined;
}

/** x log x, and 0 at 0. */
export function timesLog(x: number): number {
  return x > 0 ? x * Math.log(x) : 0;
}
