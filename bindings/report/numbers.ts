import { grouped } from "../errors.js";

/** Four significant digits, in fixed notation unless that would be long. */
export function formatNumber(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-5 || size >= 1e9)) return value.toExponential(digits - 1);
  return size >= 10 ** (digits - 1) ? value.toFixed(0) : value.toPrecision(digits);
}

/** A count that may be fractional, such as degrees of freedom, to one decimal. */
export function formatCount(count: number): string {
  const [whole, tenths] = count.toFixed(1).split(".");
  return Number.isInteger(count) ? grouped(count) : `${grouped(Number(whole))}.${tenths}`;
}

export function formatP(p: number): string {
  return p < 0.0001 ? "<0.0001" : p.toFixed(4);
}

export function formatLevel(level: number): string {
  return `${Number((100 * level).toPrecision(10))}%`;
}
