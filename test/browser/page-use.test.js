// What a user takes from the page, and the ways to work it.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { fit as fitInNode } from "../../bindings/index.ts";
import { formatCsv, formatHtml, formatLatex, formatMarkdown, formatText } from "../../bindings/report/index.ts";
import { buildPage } from "../../web/build.mjs";
import { sales, salesModel } from "../report/results.js";
import { CLI, output, ROOT, scratchFolder } from "../support/command.js";
import { downloaded, inBrowser } from "./harness.js";
import { csv, expectSame, simpleModel } from "./tables.js";
import { button, choose, field, fit, fitExample, fitted, pick, save, savedResult } from "./user.js";

const folder = scratchFolder();

inBrowser(
  "the page in use",
  () => buildPage(join(folder, "page")),
  (open) => {
    test("downloads several fits side by side, and a report that stands alone", async () => {
      const page = await open();
      await fitExample(page);
      const first = await savedResult(page);
      await button(page, "Keep beside the next fit").click();
      await page.getByText("Weights, instruments and more").click();
      await fit(page, { Instruments: "rivals" });
      const results = [first, await savedResult(page)];
      expectSame(results[1], fitInNode(sales, { ...salesModel, instruments: "rivals" }));
      await page.getByLabel("Stars").check();
      expect(await save(page, "latex")).toEqual({ name: "table.tex", text: formatLatex(results, { stars: true }) });
      expect(await save(page, "markdown")).toEqual({
        name: "table.md",
        text: formatMarkdown(results, { stars: true }),
      });
      expect(await save(page, "html")).toEqual({
        name: "table.html",
        text: `\uFEFF${formatHtml(results, { stars: true })}`,
      });
      expect(await save(page, "csv")).toEqual({ name: "table.csv", text: formatCsv(results) });

      const { name, text } = await downloaded(page, () => button(page, "Download the full report").click());
      writeFileSync(join(folder, name), text);
      const report = await open({ url: pathToFileURL(join(folder, name)).href });
      expect(await report.getByRole("img").count()).toBe(9);
      expect(await report.locator(".facts").last().textContent()).toContain("Anderson-Rubin");

      await button(page, "Remove (1)").click();
      expect((await save(page, "csv")).text).toBe(formatCsv(results[1]));
    });

    test("shows a command and code that repeat the fit, whatever the names", async () => {
      const odd = {
        sales: "<script>",
        price: "a_b%",
        store: "|",
        product: "=1+1",
        income: 'it\'s "$HOME" `id`!',
        quality: "-a, b\\",
        age: "two\r\nlines",
        traffic: "a",
        rivals: "b",
        shelf: "a + b",
        rent: ".",
      };
      const file = "-it's $1.csv";
      const content = csv(
        new Map(
          Object.entries(odd).map(([plain, name]) => [name, plain === "age" ? sales.age.with(0, -99) : sales[plain]]),
        ),
        "\t",
      );
      const page = await open({ permissions: ["clipboard-read", "clipboard-write"] });
      await choose(page, file, content);
      await page.getByText("How the file is read").click();
      await page.getByLabel("Delimiter").selectOption("\t");
      await page.getByLabel("Missing values").fill("-99, NA");
      await button(page, "Read again").click();
      await pick(page, "outcome", odd.sales);
      await pick(page, "treatment", "a", "b");
      await pick(page, "clusters", odd.store, odd.product);
      await pick(page, "controls", odd.price, odd.income, odd.quality, "two lines", odd.shelf, odd.rent);
      await page.getByText("Method", { exact: true }).click();
      await page.getByLabel("Penalty", { exact: true }).selectOption("cv");
      await page.getByLabel("Level", { exact: true }).fill("0.9");
      await fit(page);
      const result = await savedResult(page);
      expect(result).toMatchObject({
        outcome: "<script>",
        effects: [{ name: "a" }, { name: "b" }],
        n: 999,
        candidates: 6,
        clusters: { "|": 40, "=1+1": 25 },
      });
      expect(await page.locator("#summary h2").textContent()).toContain("<script>");
      expect(await page.locator("script").count()).toBe(1);

      const cwd = join(folder, "user");
      mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
      symlinkSync(ROOT, join(cwd, "node_modules/multiway-lasso"));
      symlinkSync(CLI, join(cwd, "node_modules/.bin/multiway-lasso"));
      writeFileSync(join(cwd, file), content);
      const env = { ...process.env, PATH: join(cwd, "node_modules/.bin") + delimiter + process.env.PATH };
      const copied = async (name) => {
        await button(page, name).click();
        return page.evaluate(() => navigator.clipboard.readText());
      };
      expectSame(
        JSON.parse(await output("sh", ["-c", `${await copied("Copy the command")} --format json`], { cwd, env })),
        result,
      );
      writeFileSync(join(cwd, "repeat.mjs"), await copied("Copy the code"));
      expect(await output(process.execPath, ["repeat.mjs"], { cwd })).toBe(`${formatText(result)}\n`);
    });

    test("works from the keyboard alone", async () => {
      const page = await open();
      const press = async (...keys) => {
        for (const key of keys) await page.keyboard.press(key);
      };
      const tabTo = async (target) => {
        for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
          expect(presses).toBeLessThan(40);
          await press("Tab");
        }
      };
      await tabTo(button(page, "Choose a file"));
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press("Enter")]);
      await chooser.setFiles(join(ROOT, "examples/sales.csv"));
      await page.getByText("1,000 rows").waitFor();
      await tabTo(button(page, "Pick outcome"));
      await press("Enter", "Tab", "ArrowDown", "ArrowDown", "ArrowDown", "Escape");
      await tabTo(field(page, "Treatment"));
      await page.keyboard.type("price");
      await tabTo(button(page, "Pick clusters"));
      await press("Enter", "Tab", "Space", "Tab", "Space", "Escape", "Tab", ".", "Enter");
      await fitted(page);
      await tabTo(button(page, "Download"));
      expect((await downloaded(page, () => press("Enter"))).text).toBe(formatLatex(fitInNode(sales, simpleModel)));
    });

    test("fits a phone's width, and brings the result into view", async () => {
      const page = await open({ viewport: { width: 320, height: 640 }, hasTouch: true });
      await fitExample(page);
      await button(page, "Keep beside the next fit").click();
      await page.locator("details").evaluateAll((all) => all.map((each) => each.setAttribute("open", "")));
      await button(page, "Pick controls").click();
      await fit(page, { Treatment: "log(price) + region" });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
      const { y } = await page.locator("#summary h2").boundingBox();
      expect(y).toBeGreaterThanOrEqual(0);
      expect(y).toBeLessThan(640);
    });

    test("has a policy that allows no other origin and no connection", async () => {
      const page = await open();
      const policy = await page.locator("meta[http-equiv=Content-Security-Policy]").getAttribute("content");
      const sources = new Set(policy.split("; ").flatMap((directive) => directive.split(" ").slice(1)));
      expect(sources).toEqual(new Set(["'none'", "'self'", "'wasm-unsafe-eval'", "blob:"]));
      // Even the page's own server is refused.
      page.removeAllListeners("console");
      expect(
        await page.evaluate(() =>
          fetch("icon.svg").then(
            () => "allowed",
            () => "refused",
          ),
        ),
      ).toBe("refused");
    });
  },
);
