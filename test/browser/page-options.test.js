// Every option of a model in the page, and the page's layout.
import { join } from "node:path";
import { expect, test } from "vitest";
import { MODEL_OPTIONS } from "../../bindings/api/option-table.ts";
import { fit as fitInNode } from "../../bindings/index.ts";
import { formatLatex, formatRows } from "../../bindings/report/index.ts";
import { buildPage } from "../../web/build.mjs";
import { sales, salesModel } from "../report/results.js";
import { expectClose } from "../support/close.js";
import { scratchFolder } from "../support/command.js";
import { downloaded, inBrowser } from "./harness.js";
import { clipped, LONG_NAMES, WIDTHS } from "./layout.js";
import { expectSame } from "./tables.js";
import { button, choose, fit, fitExample, save, savedResult } from "./user.js";

const folder = scratchFolder();
const unfold = (page) => page.locator("details").evaluateAll((all) => all.map((each) => each.setAttribute("open", "")));
const control = (page, name) => page.locator(`#model :is(#terms-${name}, [name=${name}])`);

inBrowser(
  "the page's options",
  () => buildPage(join(folder, "page")),
  (open) => {
    test("has every option with the rare ones folded, and passes each kind of value on", async () => {
      const page = await open();
      await fitExample(page);
      expect(await page.getByText(/^Fitted on/).textContent()).toContain("1,000 rows by 99 candidate columns");
      for (const [name, { group, rare }] of Object.entries(MODEL_OPTIONS)) {
        const seen = [await control(page, name).count(), await control(page, name).isVisible()];
        expect([name, ...seen]).toEqual([name, 1, group === "Model" && !rare]);
      }

      await unfold(page);
      await control(page, "penalty").selectOption("a number");
      await page.getByLabel("Penalty, as a number").fill("40");
      await control(page, "standardize").check();
      await control(page, "save").check();
      await control(page, "test").fill("log(price) - age\nlog(price), age\n");
      await fit(page, { Treatment: "log(price) + age", "Rows to use": 'region != "west"' });
      const expected = fitInNode(sales, {
        ...salesModel,
        d: "log(price) + age",
        subset: 'region != "west"',
        test: ["log(price) - age", "log(price), age"],
        penalty: 40,
        standardize: false,
        save: true,
      });
      const { fitted, residuals, ...withoutRows } = expected;
      const result = await savedResult(page);
      expectSame(result, withoutRows);
      expect(await page.locator("#command").textContent()).toContain(
        '--test "log(price) - age" --test "log(price), age" --save fitted.csv --penalty 40 --no-standardize',
      );
      const rows = await downloaded(page, () => button(page, "Download the fitted values and residuals").click());
      const cells = (text) => text.split(/[,\n]/).map((cell) => (/\d/.test(cell) ? Number(cell) : cell));
      expect(rows.name).toBe("fitted.csv");
      expectClose(cells(rows.text), cells(formatRows(expected)), 1e-10);
      await page.getByLabel("Under each estimate").selectOption("errors");
      expect((await save(page, "latex")).text).toBe(formatLatex(result, { uncertainty: "errors" }));
    });

    test("clips nothing at any width, with long names and many treatments", async () => {
      const page = await open();
      await choose(page, LONG_NAMES.file, LONG_NAMES.content);
      await page.getByText("540 rows").waitFor();
      await unfold(page);
      for (const [name, value] of Object.entries(LONG_NAMES.model))
        await control(page, name).fill([value].flat().join("\n"));
      await button(page, "Pick controls").click();
      await fit(page);
      expect(await page.locator("[data-plot=event-study] svg, [data-plot=coefficients] svg").count()).toBe(2);
      await unfold(page);
      for (const width of WIDTHS) {
        await page.setViewportSize({ width, height: 800 });
        expect([width, await page.evaluate(clipped)]).toEqual([width, []]);
      }
    });
  },
);
