import { join } from "node:path";
import { expect, test } from "vitest";
import { fit as fitInNode } from "../../bindings/index.ts";
import { buildPage } from "../../web/build.mjs";
import { expectClose } from "../support/close.js";
import { scratchFolder } from "../support/command.js";
import { range } from "../support/random.js";
import { inBrowser } from "./harness.js";
import { choose, fit, savedResult } from "./user.js";

const folder = scratchFolder();
const rows = range(240).map((row) => {
  const [from, to] = [row % 16, Math.floor(row / 16) + 8];
  const d = Math.sin(row * row);
  return { from, to, lat: 40 + from, lon: to, d, x: Math.cos(7 * row), y: d + Math.sin(row ** 3) + Math.cos(from) };
});
const csv = [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n");

inBrowser(
  "links in the page",
  () => buildPage(join(folder, "page")),
  (open) => {
    test.each([
      [{ dyads: "from,to" }, "dyads(from, to)"],
      [{ spatial: "lat,lon", cutoff: 150 }, "150 km"],
    ])("%j is fitted and named", async (link, name) => {
      const page = await open();
      await choose(page, "pairs.csv", csv);
      await page.getByText("Dyadic, serial and spatial errors").click();
      const model = { y: "y", d: "d", controls: "x", ...link };
      for (const [option, value] of Object.entries(model))
        await page.locator(`#model :is(#terms-${option}, [name=${option}])`).fill(`${value}`);
      await fit(page);
      await page.getByText(name).first().waitFor();
      expect(await page.locator("#command").textContent()).toContain(`--${Object.keys(link)[0]}`);
      const [{ estimate, se, df }] = fitInNode(rows, model).effects;
      expectClose((await savedResult(page)).effects, [{ estimate, se, df }], 1e-9);
    });
  },
);
