// Sets of terms, and what + - : * and ^ do to them.
import { requireColumns } from "../limits.js";
import type { Expression } from "./arithmetic.js";

/** One ingredient of a term. A plain column of text is a factor too. */
export type Variable = { label: string; expression: Expression } & (
  | { kind: "plain" | "factor" }
  | { kind: "poly"; degree: number }
);

/** The product of its variables. */
export type Term = readonly Variable[];

/** Terms, each as the ascending numbers of its variables, under a key made of those. */
export type TermSet = Map<string, number[]>;

/** Products of sets that overlap may try this many pairs for each column allowed. */
const PAIRS_PER_COLUMN = 10;

export function termSet(terms: readonly number[][]): TermSet {
  return new Map(terms.map((term) => [term.join(), term]));
}

export function addTerms(into: TermSet, terms: TermSet): TermSet {
  for (const [key, term] of terms) into.set(key, term);
  requireColumns(into.size, "The terms");
  return into;
}

/** Returns whether there was any to remove. */
export function removeTerms(from: TermSet, terms: TermSet): boolean {
  const { size } = from;
  for (const key of terms.keys()) from.delete(key);
  return from.size < size;
}

/** a:b */
export function interact(left: TermSet, right: TermSet): TermSet {
  requireColumns((left.size * right.size) / pairsPerProduct(left, right), "The interaction");
  const products: TermSet = new Map();
  for (const a of left.values()) {
    for (const b of right.values()) {
      const term = [...new Set([...a, ...b])].sort((x, y) => x - y);
      products.set(term.join(), term);
    }
    requireColumns(products.size, "The interaction");
  }
  return products;
}

/** How many pairs of terms can give the same product: 2k + 1, if one side has single variables and the other up to k. */
function pairsPerProduct(...sides: TermSet[]): number {
  const longest = sides.map((terms) => [...terms.values()].reduce((most, { length }) => Math.max(most, length), 1));
  return longest.includes(1) ? Math.min(PAIRS_PER_COLUMN, 2 * Math.max(...longest) + 1) : PAIRS_PER_COLUMN;
}

/** (a + b + c)^k */
export function power(base: TermSet, exponent: number): TermSet {
  const singles = [...base.values()].filter((term) => term.length === 1).length;
  let count = 0;
  for (let order = 1, ways = 1; order <= Math.min(exponent, singles) && count < 1e300; order++) {
    ways *= (singles - order + 1) / order;
    count += ways;
  }
  requireColumns(Math.min(count, 1e300), `The power ^${exponent}`);
  const all = new Map(base);
  let newest = base;
  for (let order = 2; order <= exponent && newest.size > 0; order++) {
    newest = interact(newest, base);
    removeTerms(newest, all);
    addTerms(all, newest);
  }
  return all;
}
