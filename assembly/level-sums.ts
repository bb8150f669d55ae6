// The products of one dummy with whole blocks of dummies. Few of them are not zero, so those are listed.
import { Dummies } from "./demean";
import { Doubles, List } from "./pointers";

export function loading(loadings: Doubles, row: i32): f64 {
  return changetype<usize>(loadings) === 0 ? 1 : loadings[row];
}

@unmanaged
export class LevelSums {
  /** By level. */
  sums: Doubles;
  isMet: List<i32>;
  /** The levels that the dummy's rows meet. It has room for one more than there are. */
  met: List<i32>;
  count: i32;

  /** Adds a block's products with the dummy that has these loadings on rows[from] up to rows[end]. */
  add(block: Dummies, own: Doubles, rows: List<i32>, from: i32, end: i32): void {
    const sums = this.sums,
      met = this.met,
      isMet = this.isMet,
      codes = block.levels.codes,
      offset = block.offset,
      loadings = block.loadings;
    let count = this.count;
    for (let at = from; at < end; at++) {
      const row = rows[at];
      const level = offset + codes[row];
      met[count] = level;
      count += 1 - isMet[level];
      isMet[level] = 1;
      sums[level] += loading(loadings, row) * loading(own, row);
    }
    this.count = count;
  }

  clear(): void {
    for (let i = 0; i < this.count; i++) {
      this.sums[this.met[i]] = 0;
      this.isMet[this.met[i]] = 0;
    }
    this.count = 0;
  }
}
