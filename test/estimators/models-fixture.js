import { readFileSync } from "node:fs";

/** Written by fixtures/make-models.R. `columns` go beside the table of fixture.js. */
export const fromFixest = JSON.parse(readFileSync(new URL("fixtures/models.json", import.meta.url), "utf8"));
