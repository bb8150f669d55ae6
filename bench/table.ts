import type { PeerAnswer } from "./peers.js";

export function printHeader(title: string, columns: readonly string[]): void {
  console.log(`\n### ${title}\n`);
  printRow(columns);
  printRow(columns.map((_, at) => (at === 0 ? "---" : "--:")));
}

export function printRow(cells: readonly (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function duration(ms: number): string {
  return ms < 999.5 ? `${ms.toPrecision(3)} ms` : `${(ms / 1000).toPrecision(3)} s`;
}

export function ratio(value: number): string {
  return `${value < 100 ? value.toPrecision(value < 1 ? 2 : 3) : Math.round(value)}×`;
}

/** A peer's time and its ratio to ours. There is no ratio unless the answers agree. */
export function versus<Answer>(
  ours: number,
  peer: PeerAnswer<Answer>,
  distance: (answer: Answer) => number,
  tolerance: number,
): string {
  if (typeof peer === "string") return peer;
  const apart = distance(peer);
  if (apart <= tolerance) return `${duration(peer.ms)}, ${ratio(peer.ms / ours)}${peer.ms < ours ? " (a loss)" : ""}`;
  process.exitCode = 1;
  return `answers differ by ${apart.toPrecision(2)}`;
}

/** The largest difference, over the largest of our values. */
export function relativeDistance(ours: ArrayLike<number>, theirs: ArrayLike<number>): number {
  let [difference, size] = [0, 0];
  for (let at = 0; at < ours.length; at++) {
    difference = Math.max(difference, Math.abs(ours[at] - theirs[at]));
    size = Math.max(size, Math.abs(ours[at]));
  }
  return difference / size;
}
