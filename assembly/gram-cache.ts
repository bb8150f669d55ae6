import { Doubles, List } from "./pointers";

/** Some columns and their products with each other, by id. */
@unmanaged
export class GramCache {
  /** The order in which the columns came. */
  slots: List<i32>;
  /** A column's products with those that came no later, by slot. */
  rows: List<Doubles>;
  columns: List<Doubles>;

  @inline
  product(a: i32, b: i32): f64 {
    const first = this.slots[a];
    const second = this.slots[b];
    return select<Doubles>(this.rows[a], this.rows[b], first > second)[min(first, second)];
  }
}
