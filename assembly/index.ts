// The engine has no allocator and no globals: TypeScript owns the memory, and any thread may run any kernel.
// A kernel that starts with (task, thread) does one slice of a job, and writes what no other slice writes.
// Vectors over the rows are padded with zeros to a multiple of eight, so the SIMD loops need no tail.

export { addBlockProducts, subtractLevelProducts } from "./block-products";
export { choleskyAppend, choleskySolve, solveLower } from "./cholesky";
export { buildColumns, finishColumns } from "./columns";
export { solveWorkingSets } from "./coordinate-descent";
export { crossProducts } from "./cross-products";
export { demean, sweepEffects } from "./demean";
export { drawClustered, drawExponential, drawNormals, seedStream } from "./draws";
export { factorEnvelope, solveEnvelope } from "./envelope";
export { divide, fittedValues, largest, logitRows, poissonRows, workingRows } from "./families";
export { groupSums } from "./group-sums";
export { sumInteractions } from "./interactions";
export { leaveGroupsOut } from "./jackknife";
export { splitNode } from "./kd-tree";
export { linkForm } from "./links";
export { findRuns } from "./neighbours";
export { removeKept } from "./projection";
export { quantiseVector } from "./quantise";
export { assembleSystem, multiplySparse } from "./reduced-system";
export { boundFromGram, heldOutErrors, writeResiduals } from "./residuals";
export { scoreSums } from "./scores";
export { screenProducts, screenScoreNorms } from "./screen";
export { screenClusterNorms } from "./screen-clusters";
export { measureSparse, screenSparse } from "./sparse";
export { findDepartures, sparseProducts } from "./sparse-products";
export { subtractProducts } from "./subtract-products";
export { multiplyThreeWay } from "./three-way";
export { transposeRows } from "./transpose";
export { addScaled, capAtOne, dot, gather, multiply, scale } from "./vectors";
export { findViolators } from "./violators";
export { slideWindow } from "./windows";
