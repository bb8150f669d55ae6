import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { tableFromArrays, tableToIPC } from "apache-arrow";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import writeExcel from "write-excel-file/node";
import { fit as fitInNode } from "../../bindings/index.ts";
import { readTable } from "../../bindings/io/index.ts";
import { buildPage } from "../../web/build.mjs";
import { sales, salesModel } from "../report/results.js";
import { expectClose } from "../support/close.js";
import { ROOT, scratchFolder } from "../support/command.js";
import { generator, range } from "../support/random.js";
import { inBrowser } from "./harness.js";
import { csv, expectSame, simpleModel } from "./tables.js";
import { button, choose, fit, fitExample, pick, savedResult, type } from "./user.js";

const folder = scratchFolder();
const SALES_CSV = readFileSync(join(ROOT, "examples/sales.csv"));
const SIMPLE = { Outcome: "sales", Treatment: "price", Controls: ".", Clusters: "store, product" };

const parquet = () => parquetWriteBuffer({ columnData: Object.entries(sales).map(([name, data]) => ({ name, data })) });

const alertIn = (page, name) =>
  page.getByLabel(name, { exact: true }).getByRole("alert").filter({ hasText: /./ }).textContent();

inBrowser(
  "the page",
  () => buildPage(join(folder, "page")),
  (open) => {
    test.each([true, false])("fits the example as Node does, with isolation %s", async (isolated) => {
      const page = await open({ isolated });
      await fitExample(page);
      const expected = fitInNode(sales, salesModel);
      expectSame(await savedResult(page), expected);
      expect(await page.locator(".effects td").first().textContent()).toBe(
        expected.effects[0].estimate.toFixed(3).replace("-", "−"),
      );
      expect(await page.locator(".controls tbody th").allTextContents()).toEqual(expected.selected);
      expect(
        await page.locator("figure").evaluateAll((all) => all.map((each) => each.querySelectorAll("svg").length)),
      ).toEqual([1, 1, 2]);
      const cores = Math.min(8, await page.evaluate(() => navigator.hardwareConcurrency));
      expect(await page.getByText(/^Fitted on/).textContent()).toContain(`on ${isolated ? cores : 1} thread`);
    });

    test("runs from a folder with no server", async () => {
      const page = await open({ url: pathToFileURL(join(folder, "page/index.html")).href });
      await fitExample(page);
      expectSame(await savedResult(page), fitInNode(sales, salesModel));
    });

    test("fits columns picked from an uploaded file, and shows the warnings", async () => {
      const page = await open();
      await choose(page, "mine.csv", SALES_CSV);
      await pick(page, "outcome", "income", "sales");
      await pick(page, "treatment", "price");
      await pick(page, "clusters", "region", "product");
      await pick(page, "controls", "income", "quality", "age");
      await pick(page, "absorbed effects", "store");
      await fit(page);
      const expected = fitInNode(sales, {
        y: "sales",
        d: "price",
        cluster: "region,product",
        controls: "income + quality + age",
        absorb: "store",
      });
      expectSame(await savedResult(page), expected);
      expect(expected.warnings).not.toEqual([]);
      expect(await page.locator("#summary .warnings li").allTextContents()).toEqual(
        expected.warnings.map(({ message }) => message),
      );
    });

    test("reads each format", async () => {
      const page = await open();
      const rows = sales.store.map((_, row) => Object.values(sales).map((column) => column[row]));
      const files = {
        "a.csv.gz": gzipSync(SALES_CSV),
        "a.parquet": parquet(),
        "a.arrow": tableToIPC(tableFromArrays(sales), "file"),
        "a.xlsx": await writeExcel([Object.keys(sales), ...rows]).toBuffer(),
      };
      const { effects } = fitInNode(sales, simpleModel);
      for (const [name, bytes] of Object.entries(files)) {
        await choose(page, name, bytes);
        await fit(page, SIMPLE);
        expect(await page.locator("#command").textContent()).toContain(name);
        expectClose((await savedResult(page)).effects, effects, 1e-10);
      }
      await choose(page, "a.dta", readFileSync(join(ROOT, "test/browser/fixtures/sales.dta")));
      await fit(page, { ...SIMPLE, Clusters: "product" });
      const firstRows = Object.fromEntries(
        ["product", "sales", "price", "income"].map((name) => [name, sales[name].slice(0, 75)]),
      );
      expectSame(await savedResult(page), fitInNode(firstRows, { ...simpleModel, cluster: "product" }));
    });

    test("reads files of R and SPSS, however they are packed", async () => {
      const page = await open();
      for (const name of ["r-xz.rds", "r-bzip2.rds", "spss-zlib.zsav", "packed-zip64.zip"]) {
        const bytes = readFileSync(join(ROOT, "test/io/fixtures", name));
        const { rows, names } = await readTable(bytes);
        await choose(page, name, bytes);
        await expect
          .poll(() => page.locator("#file-summary").textContent(), { timeout: 60_000 })
          .toContain(`${name}${rows} rows, ${names.length} columns`);
      }
    });

    test("takes a dropped file", async () => {
      const page = await open();
      const dataTransfer = await page.evaluateHandle((text) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], "dropped.csv"));
        return transfer;
      }, String(SALES_CSV));
      await page.dispatchEvent("body", "drop", { dataTransfer });
      await expect
        .poll(() => page.locator("#file-summary").textContent(), { timeout: 60_000 })
        .toContain("dropped.csv1,000 rows, 15 columns");
    });

    test("names the fault in a bad file or model, and goes on", async () => {
      const page = await open();
      for (const [name, content] of [
        ["empty.csv", ""],
        ["cut.parquet", parquet().slice(0, 2000)],
        ["ragged.csv", "a,b\n1,2\n3,4\n5,6,7\n"],
      ]) {
        await choose(page, name, content);
        const { message } = await readTable(Buffer.from(content), { name }).catch((error) => error);
        expect((await alertIn(page, "Data")).split("(")[0]).toBe(message.split("(")[0]);
        expect(await button(page, "Fit").isDisabled()).toBe(true);
      }
      await fitExample(page);
      await type(page, { Outcome: "slaes" });
      await button(page, "Fit").click();
      expect(await alertIn(page, "Model")).toContain('Did you mean "sales"?');
      expect(await page.getByText("have changed since this result").isVisible()).toBe(true);
      await fit(page, { Outcome: "sales" });
      expect(await page.getByText("have changed since this result").isVisible()).toBe(false);
      expect(await page.getByRole("alert").allTextContents()).toEqual(["", ""]);
    });

    test("asks for a file again if it has changed on disk", async () => {
      const path = join(folder, "changing.csv");
      writeFileSync(path, SALES_CSV);
      const page = await open();
      await page.setInputFiles("#file", path);
      await type(page, SIMPLE);
      writeFileSync(path, "a,b\n1,2\n");
      await button(page, "Fit").click();
      expect(await alertIn(page, "Model")).toContain("Choose the file again");
    });

    test("cancels a long fit, ends its workers, and keeps a result whose plots are cancelled", async () => {
      const page = await open();
      const random = generator(1);
      const names = ["y", "d", ...range(70, (at) => `x${at}`)];
      await choose(
        page,
        "long.csv",
        csv(new Map(names.map((name) => [name, range(6000, () => random.normal().toFixed(2))]))),
      );
      // A jackknife by rows, of least squares on 2,485 controls.
      await type(page, { Outcome: "y", Treatment: "d", Controls: "(.)^2" });
      await page.getByText("Method", { exact: true }).click();
      await page.getByLabel("Penalty", { exact: true }).selectOption("none");
      await button(page, "Fit").click();
      await page.getByText("Estimating…").waitFor();
      expect(await page.getByRole("progressbar").isVisible()).toBe(true);
      expect(page.workers()).not.toEqual([]);
      await button(page, "Cancel").click();
      await page.getByText("Cancelled.").waitFor();
      await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(0);
      expect(await page.locator("#result").isHidden()).toBe(true);

      // Now the fit is quick, and the refits at small penalties are slow.
      await page.getByLabel("Penalty", { exact: true }).selectOption("auto");
      await button(page, "Fit").click();
      await page.getByText("Refitting for the plots…").waitFor();
      await button(page, "Cancel").click();
      await page.locator("[data-plot=penalty]").getByText("Cancelled.").waitFor();
      expect(await savedResult(page)).toMatchObject({ n: 6000, candidates: 2485 });
    });
  },
);
