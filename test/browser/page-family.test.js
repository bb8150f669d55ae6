import { join } from "node:path";
import { expect, test } from "vitest";
import { fit as fitInNode } from "../../bindings/index.ts";
import { buildPage } from "../../web/build.mjs";
import { sales, salesModel } from "../report/results.js";
import { expectClose } from "../support/close.js";
import { scratchFolder } from "../support/command.js";
import { inBrowser } from "./harness.js";
import { fit, fitExample, savedResult } from "./user.js";

const folder = scratchFolder();

inBrowser(
  "a family in the page",
  () => buildPage(join(folder, "page")),
  (open) => {
    test("is chosen from a menu, and shows its ratio", async () => {
      const page = await open();
      await fitExample(page);
      await page.locator("#model [name=family]").selectOption("poisson");
      await fit(page, { Outcome: "sales" });
      await page.getByRole("heading", { name: /^Poisson/ }).waitFor();
      expect(await page.getByRole("group", { name: "Ratios" }).textContent()).toContain("Ratio of means");
      expect(await page.locator("#command").textContent()).toContain("--family poisson");
      const [{ estimate, se, ratio }] = fitInNode(sales, { ...salesModel, y: "sales", family: "poisson" }).effects;
      expectClose((await savedResult(page)).effects, [{ estimate, se, ratio }], 1e-9);
    });
  },
);
