// Typed views of raw addresses. Every method compiles to a single load, store or addition.

@unmanaged
export class Doubles {
  [key: number]: f64;

  @inline
  @operator("[]")
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((<usize>index) << 3), value);
  }

  @inline
  pair(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline
  setPair(index: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((<usize>index) << 3), value);
  }

  @inline
  addPair(index: i32, value: v128): void {
    this.setPair(index, f64x2.add(this.pair(index), value));
  }

  /** The pairs after the first, at offsets that the instruction itself carries. */
  @inline
  second(): v128 {
    return v128.load(changetype<usize>(this), 16);
  }

  @inline
  third(): v128 {
    return v128.load(changetype<usize>(this), 32);
  }

  @inline
  fourth(): v128 {
    return v128.load(changetype<usize>(this), 48);
  }

  @inline
  setSecond(value: v128): void {
    v128.store(changetype<usize>(this), value, 16);
  }

  @inline
  from(index: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline
  clear(count: i32): void {
    memory.fill(changetype<usize>(this), 0, (<usize>count) << 3);
  }
}

/** 32-bit entries: integers, or the addresses of other things. */
@unmanaged
export class List<T> {
  [key: number]: T;

  @inline
  @operator("[]")
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + ((<usize>index) << 2), value);
  }

  @inline
  from(index: i32): List<T> {
    return changetype<List<T>>(changetype<usize>(this) + ((<usize>index) << 2));
  }
}

/** Static methods, because only those can carry the decorator in a form that the linter parses. */
export class Lanes {
  @inline
  static sum(pair: v128): f64 {
    return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  }

  @inline
  static addProduct(total: v128, a: v128, b: v128): v128 {
    return f64x2.add(total, f64x2.mul(a, b));
  }
}

export function padded(rows: i32): i32 {
  return (rows + 7) & ~7;
}
