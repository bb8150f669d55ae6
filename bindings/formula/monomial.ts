// Terms as products of powers, so that a:b, I(a * b) and I(b * a) are known to be alike.
import { LIMITS } from "../limits.js";
import type { Term } from "./algebra.js";
import { columnsIn, type Expression, operandsOf } from "./arithmetic.js";

export interface Power {
  base: Expression;
  exponent: number;
}

/** The powers that multiply to an expression. Only a base that is a number can have a negative exponent. */
export function powersOf(expression: Expression): Power[] {
  const whole = [{ base: expression, exponent: 1 }];
  if (expression.kind === "call") return expression.callee === "I" ? powersOf(expression.argument) : whole;
  if (expression.kind !== "chain") return whole;
  let powers = powersOf(expression.first);
  for (const { operator, operand } of expression.steps) {
    const number = operand.kind === "number" ? operand.value : Number.NaN;
    if (operator === "*") powers.push(...powersOf(operand));
    else if (operator === "/" && number > 0) powers.push({ base: operand, exponent: -1 });
    else if (operator === "^" && Number.isInteger(number) && number > 0)
      powers = powers.map(({ base, exponent }) => ({ base, exponent: exponent * number }));
    else return whole;
  }
  return powers.every(({ exponent }) => exponent <= LIMITS.degree) ? powers : whole;
}

/** Whether a term multiplies different columns, as a:b, I(a * b) and I(a & b) do. */
export function isInteraction(term: Term): boolean {
  const bases = term.flatMap(({ kind, expression }) => (kind === "plain" ? multiplicands(expression) : [expression]));
  return new Set(bases.map((base) => columnsIn(base).join("\n")).filter((names) => names !== "")).size > 1;
}

function multiplicands(expression: Expression): Expression[] {
  return powersOf(expression).flatMap(({ base }) => {
    const isProduct = base.kind === "lag" || (base.kind === "logic" && base.callee === "&");
    return isProduct ? operandsOf(base).flatMap(multiplicands) : [base];
  });
}

/** The same for two expressions that differ only in their brackets. */
export function keyOf(expression: Expression): string {
  return JSON.stringify(expression, (key, value) => (key === "label" ? undefined : value));
}

/** A term as the dummies of `factors`, times `polys`, times `scale`, times powers of bases. All are known by keys. */
export interface Product {
  factors: string[];
  polys: string[];
  scale: number;
  powers: Map<string, number>;
}

export function multiply(products: readonly Product[]): Product {
  const powers = new Map<string, number>();
  for (const product of products) for (const [key, k] of product.powers) powers.set(key, (powers.get(key) ?? 0) + k);
  return {
    factors: products.flatMap(({ factors }) => factors),
    polys: products.flatMap(({ polys }) => polys),
    scale: products.reduce((scale, product) => scale * product.scale, 1),
    powers,
  };
}

/** A term that is scaled by zero spans nothing, and must not pass for another. */
export function numericPart({ polys, powers, scale }: Product): string {
  const spelt = [...powers].filter(([, exponent]) => exponent > 0).map(([key, exponent]) => `${key}^${exponent}`);
  return scale === 0 ? "0" : [...polys, ...spelt].sort().join();
}
