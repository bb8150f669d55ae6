import type { Family } from "./family.js";

export const linear: Family = { label: "Linear", description: "a mean equal to the index, by least squares" };
