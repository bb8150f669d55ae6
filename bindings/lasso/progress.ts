import type { Engine } from "../engine/engine.js";

export function reportSelecting(engine: Engine, fraction: number): void {
  engine.onProgress?.({ stage: "selecting", fraction });
}

/** Runs one step of a longer selection. The progress that the step reports from 0 to 1 is passed on as `from` to `to`. */
export function asStepOfSelecting<Result>(engine: Engine, from: number, to: number, step: () => Result): Result {
  const { onProgress } = engine;
  if (!onProgress) return step();
  engine.onProgress = (progress) => {
    const fraction = from + progress.fraction * (to - from);
    onProgress(progress.stage === "selecting" ? { ...progress, fraction } : progress);
  };
  try {
    return step();
  } finally {
    engine.onProgress = onProgress;
  }
}
