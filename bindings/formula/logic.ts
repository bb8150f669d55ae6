// Operations on values that may be missing (NaN) or faulty (infinite). The rules for missing values are R's: see ?Logic
// and ?pmin there.

export const FAULT = Number.POSITIVE_INFINITY;

export function isFault(value: number): boolean {
  return Math.abs(value) === FAULT;
}

/** Ordinary arithmetic: missing if an operand is, and else a fault if an operand or the result is not finite. */
export function combine(
  left: Float64Array,
  right: Float64Array,
  apply: (a: number, b: number) => number,
): Float64Array {
  const values = new Float64Array(left.length);
  for (let at = 0; at < values.length; at++) values[at] = strictly(left[at], right[at], apply);
  return values;
}

function strictly(a: number, b: number, apply: (a: number, b: number) => number): number {
  if (!(Number.isFinite(a) && Number.isFinite(b))) return Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : FAULT;
  const value = apply(a, b);
  return Number.isNaN(value) ? FAULT : value;
}

const isTrue = (value: number): boolean => Number.isFinite(value) && value !== 0;

function extreme(pick: (a: number, b: number) => number) {
  return (a: number, b: number, skipsMissing?: boolean): number => {
    if (skipsMissing && (Number.isNaN(a) || Number.isNaN(b))) return Number.isNaN(a) ? b : a;
    return strictly(a, b, pick);
  };
}

/** One false operand settles `&`, and one true operand settles `|`, whatever the other is. */
export const LOGIC: Record<"&" | "|" | "pmin" | "pmax", (a: number, b: number, skipsMissing?: boolean) => number> = {
  "&": (a, b) => (a === 0 || b === 0 ? 0 : strictly(a, b, () => 1)),
  "|": (a, b) => (isTrue(a) || isTrue(b) ? 1 : isFault(a) || isFault(b) ? FAULT : strictly(a, b, () => 0)),
  pmin: extreme(Math.min),
  pmax: extreme(Math.max),
};
