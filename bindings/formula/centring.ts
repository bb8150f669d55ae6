// Powers and products of large numbers, such as dates, without the rounding that would hide what they add.
//
// With v = c + u, the binomial theorem gives v^k = Σ_j C(k, j) c^(k−j) u^j, and a product expands likewise. A summand
// that the regression always holds anyway is left out of the column. By the Frisch–Waugh–Lovell theorem that changes
// neither the span of the model nor the column's coefficient, and it removes the large part that would have to cancel.
import { cached, indices } from "../arrays.js";
import type { Sample } from "../sample/sample.js";
import type { TableView } from "../table/table.js";
import type { Term, Variable } from "./algebra.js";
import { columnExpression, type Expression } from "./arithmetic.js";
import { evaluate } from "./evaluate.js";
import { isFactorVariable } from "./levels.js";
import { keyOf, multiply, numericPart, type Product, powersOf } from "./monomial.js";

/** Values are large if all lie this many times their range from zero. */
const LARGE = 4;
/** A term is nearly collinear with its lower terms if they explain all of it but about this share. */
const COLLINEAR = 1e-4;
const MOST_SUMMANDS = 256;

/** What a regression holds whatever the lassos choose. */
export interface Given {
  terms: readonly Term[];
  /** The columns of each absorbed effect. */
  absorbed: readonly (readonly string[])[];
}

export class Centring {
  private readonly table: TableView;
  private readonly sample: Sample;
  private readonly given: Given;
  private readonly bases = new Map<string, Expression>();
  private readonly variables = new Map<Variable, Product>();
  private readonly extents = new Map<string, { centre: number; range: number }>();
  private readonly arrays = new Map<string, Float64Array>();
  /** For each numeric part of a given term, the sets of factors that it comes with. */
  private held?: Map<string, string[][]>;

  constructor(table: TableView, sample: Sample, given: Given) {
    this.table = table;
    this.sample = sample;
    this.given = given;
  }

  /** Arrays whose product stands for the term's plain numeric variables, or nothing if those serve as they are. */
  partsOf(term: Term): Float64Array[] | undefined {
    if (this.given.terms.length + this.given.absorbed.length === 0) return undefined;
    if (isOneColumn(term)) return undefined;
    const product = this.productOf(term);
    const large = [...product.powers].filter(([key]) => this.centreOf(key) !== 0);
    if (large.length === 0 || large.reduce((count, [, k]) => count * (k + 1), 1) > MOST_SUMMANDS) return undefined;
    const all = exponentsUpTo(large.map(([, exponent]) => exponent));
    const absent = all.filter((exponents) => {
      const lowered = large.map(([key], at): [string, number] => [key, exponents[at]]);
      return !this.isSpanned({ ...product, powers: new Map([...product.powers, ...lowered]) });
    });
    // u^j is in the span if v^i is for every i ≤ j. The last summand is the term's own contribution.
    const needed = all.filter(
      (exponents) => exponents === all.at(-1) || absent.some((gap) => gap.every((i, at) => i <= exponents[at])),
    );
    if (needed.length === all.length) return undefined;
    const small = [...product.powers].filter(([key]) => this.centreOf(key) === 0);
    return [
      this.sumOf(large, needed, product.scale),
      ...small.flatMap(([key, exponent]) => indices(exponent).map(() => this.valuesOf(key))),
    ];
  }

  /** Whether rounding would hide what a term adds to its lower terms. */
  isNearlyCollinear(term: Term): boolean {
    if (isOneColumn(term)) return false;
    const { factors, polys, powers } = this.productOf(term);
    const shares = [...powers].flatMap(([key, exponent]) => {
      const { centre, range } = this.extentOf(key);
      return indices(exponent).map(() => (centre === 0 ? 1 : range / Math.abs(centre)));
    });
    // The intercept is removed exactly, so the first order costs no digits.
    if (factors.length + polys.length === 0) shares.sort((a, b) => a - b).pop();
    return shares.reduce((product, share) => product * share, 1) < COLLINEAR;
  }

  private sumOf(powers: [string, number][], summands: number[][], scale: number): Float64Array {
    return cached(this.arrays, JSON.stringify([powers, summands, scale]), () => {
      const sum = new Float64Array(this.sample.n);
      for (const exponents of summands) {
        const summand = new Float64Array(sum.length).fill(scale);
        powers.forEach(([key, k], at) => {
          const [values, centre, j] = [this.valuesOf(key), this.centreOf(key), exponents[at]];
          const weight = binomial(k, j) * centre ** (k - j);
          for (let row = 0; row < sum.length; row++) summand[row] *= weight * (values[row] - centre) ** j;
        });
        for (let row = 0; row < sum.length; row++) sum[row] += summand[row];
      }
      return sum;
    });
  }

  /** Whether the given terms span this product. Every level has a dummy, so a term with more factors spans one with fewer. */
  private isSpanned(product: Product): boolean {
    if (!this.held) {
      const effects = this.given.absorbed.map((names) => names.map((name) => keyOf(columnExpression(name))));
      this.held = new Map([["", [[], ...effects]]]);
      for (const given of this.given.terms.map((term) => this.productOf(term)))
        cached(this.held, numericPart(given), () => []).push(given.factors);
    }
    const sets = this.held.get(numericPart(product)) ?? [];
    return sets.some((factors) => product.factors.every((factor) => factors.includes(factor)));
  }

  private productOf(term: Term): Product {
    return multiply(term.map((variable) => cached(this.variables, variable, () => this.read(variable))));
  }

  private read(variable: Variable): Product {
    const { kind, expression, label } = variable;
    const one = multiply([]);
    if (kind === "poly") return { ...one, polys: [label] };
    if (isFactorVariable(variable, this.table)) return { ...one, factors: [keyOf(expression)] };
    return multiply(
      powersOf(expression).map(({ base, exponent }) => {
        if (base.kind === "number") return { ...one, scale: base.value ** exponent };
        this.bases.set(keyOf(base), base);
        return { ...one, powers: new Map([[keyOf(base), exponent]]) };
      }),
    );
  }

  private valuesOf(key: string): Float64Array {
    return cached(this.arrays, key, () => this.compute(key));
  }

  private compute(key: string): Float64Array {
    return evaluate(this.bases.get(key) as Expression, this.table, this.sample);
  }

  private centreOf(key: string): number {
    return this.extentOf(key).centre;
  }

  /** The centre is the middle of a base's range if its values are large, and otherwise zero. */
  private extentOf(key: string): { centre: number; range: number } {
    return cached(this.extents, key, () => {
      const values = this.compute(key);
      let [low, high] = [values[0], values[0]];
      for (const value of values) {
        low = Math.min(low, value);
        high = Math.max(high, value);
        if (Math.max(low, -high) <= LARGE * (high - low)) return { centre: 0, range: 0 };
      }
      return { centre: low + (high - low) / 2, range: high - low };
    });
  }
}

function isOneColumn(term: Term): boolean {
  return term.length === 1 && term[0].expression.kind === "column";
}

/** Every list of exponents up to these, which come last. */
function exponentsUpTo(highest: readonly number[]): number[][] {
  return highest.reduce<number[][]>(
    (lists, k) => lists.flatMap((list) => indices(k + 1).map((j) => [...list, j])),
    [[]],
  );
}

function binomial(k: number, j: number): number {
  return indices(j).reduce((ways, i) => (ways * (k - i)) / (i + 1), 1);
}
