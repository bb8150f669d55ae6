import { Doubles, List, padded } from "./pointers";
import { multiply } from "./vectors";

/** How to make one column: the product of its parts, on the listed rows or on all. */
@unmanaged
export class Recipe {
  partCount: i32;
  parts: List<Doubles>;
  /** Negative for all rows. */
  rowCount: i32;
  rows: List<i32>;
  /** One more factor for each listed row, if not null. */
  values: Doubles;
}

export function listedValue(recipe: Recipe, entry: i32): f64 {
  const row = recipe.rows[entry];
  let value = changetype<usize>(recipe.values) === 0 ? 1.0 : recipe.values[entry];
  for (let part = 0; part < recipe.partCount; part++) value *= recipe.parts[part][row];
  return value;
}

/** Returns where the raw column lies: in `out`, or in its only part. With no parts, the caller has filled `out`. */
export function expand(recipe: Recipe, rows: i32, out: Doubles): Doubles {
  const stride = padded(rows);
  if (recipe.rowCount >= 0) {
    out.clear(stride);
    for (let entry = 0; entry < recipe.rowCount; entry++) out[recipe.rows[entry]] = listedValue(recipe, entry);
    return out;
  }
  return recipe.partCount === 0 ? out : productOfParts(recipe, 0, stride, out);
}

function productOfParts(recipe: Recipe, first: i32, rows: i32, out: Doubles): Doubles {
  let product = recipe.parts[0].from(first);
  for (let part = 1; part < recipe.partCount; part++) {
    multiply(out, product, recipe.parts[part].from(first), rows);
    product = out;
  }
  return product;
}

/** Some rows of a column on all rows, centred and weighted. */
export function centredBlock(
  recipe: Recipe,
  mean: f64,
  sqrtWeights: Doubles,
  first: i32,
  rows: i32,
  out: Doubles,
): void {
  const product = productOfParts(recipe, first, rows, out);
  const means = f64x2.splat(mean);
  for (let i = 0; i < rows; i += 4) {
    const x = product.from(i),
      root = sqrtWeights.from(first + i),
      to = out.from(i);
    to.setPair(0, f64x2.mul(f64x2.sub(x.pair(0), means), root.pair(0)));
    to.setSecond(f64x2.mul(f64x2.sub(x.second(), means), root.second()));
  }
}
