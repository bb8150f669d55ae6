// A'M₁B for two blocks of dummies, where M₁ takes out the largest effect: A'B − Σ_g (A'd_g)(B'd_g)' / (d_g'd_g).
import { Dummies } from "./demean";
import { LevelSums, loading } from "./level-sums";
import { Doubles, List } from "./pointers";

/** `out` has a vector for each level of B. */
export function addBlockProducts(a: Dummies, b: Dummies, out: List<Doubles>): void {
  for (let row = 0; row < a.levels.rows; row++)
    out[b.offset + b.levels.codes[row]][a.offset + a.levels.codes[row]] +=
      loading(a.loadings, row) * loading(b.loadings, row);
}

/** The part of one block of the largest effect, whose rows are given by level. */
export function subtractLevelProducts(
  largest: Dummies,
  order: List<i32>,
  starts: List<i32>,
  a: Dummies,
  b: Dummies,
  ofA: LevelSums,
  ofB: LevelSums,
  out: List<Doubles>,
): void {
  for (let g = 0; g < largest.levels.count; g++) {
    const size = largest.levels.sizes[g];
    if (size === 0) continue;
    ofA.add(a, largest.loadings, order, starts[g], starts[g + 1]);
    ofB.add(b, largest.loadings, order, starts[g], starts[g + 1]);
    for (let j = 0; j < ofB.count; j++) {
      const column = out[ofB.met[j]];
      const share = ofB.sums[ofB.met[j]] / size;
      for (let i = 0; i < ofA.count; i++) column[ofA.met[i]] -= share * ofA.sums[ofA.met[i]];
    }
    ofA.clear();
    ofB.clear();
  }
}
