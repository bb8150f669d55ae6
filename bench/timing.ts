import { Bench } from "tinybench";

/** The median time of a warm call, in milliseconds. */
export function warmTime(work: () => unknown): number {
  const bench = new Bench({ time: 750, iterations: 5, warmupTime: 250, warmupIterations: 3, throws: true });
  const [{ result }] = bench.add("work", () => void work()).runSync();
  if (result.state !== "completed") throw new Error(`The benchmark ended as ${result.state}.`);
  return result.latency.p50;
}

/**
 * The median times of warm calls that take turns, so that a drift in the machine's speed falls on all alike. The first
 * half of the turns warm up.
 */
export function warmTimes<Answer>(works: readonly (() => Answer)[]): { ms: number; answer: Answer }[] {
  const times = works.map((): number[] => []);
  const answers: Answer[] = [];
  for (const end = performance.now() + 1500 * works.length; times[0].length < 6 || performance.now() < end; ) {
    works.forEach((work, at) => {
      const started = performance.now();
      answers[at] = work();
      times[at].push(performance.now() - started);
    });
  }
  return times.map((all, at) => ({ ms: median(all.slice(all.length >> 1)), answer: answers[at] }));
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median over some runs of something too slow to warm up, with its last answer. */
export async function repeatedTime<Answer>(
  runs: number,
  work: () => Answer | Promise<Answer>,
): Promise<{ ms: number; answer: Answer }> {
  const times: number[] = [];
  for (;;) {
    const started = performance.now();
    const answer = await work();
    if (times.push(performance.now() - started) === runs) return { ms: median(times), answer };
  }
}
