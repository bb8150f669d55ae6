export type { DesignName } from "./designs.js";
export type { DesignOptions, SimulationOptions, SimulationSettings } from "./options.js";
export { type SimulationRun, simulateAsync, simulateShardAsync } from "./parallel.js";
export type { Coverage, Failures, Outcome, SimulationResult, Statistics } from "./result.js";
export { mergeShards, type Shard, type SimulationPart, simulateShard } from "./shards.js";
export { simulate, simulateSample } from "./simulate.js";
export { formatSimulation } from "./text.js";
