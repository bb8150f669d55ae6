/**
 * Settles as `work` does, or with the signal's reason as soon as it aborts. `work` can send whether that has happened, so
 * as to ignore messages that come late.
 */
export async function untilAborted<Result>(
  signal: AbortSignal | undefined,
  work: (isOver: () => boolean) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  const finished = new AbortController();
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener("abort", () => reject(signal.reason), { signal: finished.signal });
      work(() => finished.signal.aborted || signal?.aborted === true).then(resolve, reject);
    });
  } finally {
    finished.abort();
  }
}
