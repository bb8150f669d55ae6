// The page in Firefox, driven over WebDriver BiDi. Playwright needs a build of its own, so Puppeteer drives this one.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { launch } from "puppeteer-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { fit } from "../../bindings/index.ts";
import { readTable } from "../../bindings/io/index.ts";
import { buildPage } from "../../web/build.mjs";
import { serveFolder } from "../../web/static-server.mjs";
import { sales, salesModel } from "../report/results.js";
import { scratchFolder } from "../support/command.js";
import { findProgram } from "./chromium.js";
import { clipped, LONG_NAMES, WIDTHS } from "./layout.js";
import { expectSame } from "./tables.js";

const executablePath = process.env.FIREFOX_PATH || findProgram(["firefox-esr", "firefox"]);
const isSkipped = !executablePath && process.env.REQUIRE_BROWSER !== "1";
if (isSkipped) process.stderr.write("\nSKIPPED the tests in Firefox. Put firefox on PATH, or set FIREFOX_PATH.\n");

const folder = scratchFolder();
const downloads = join(folder, "downloads");

describe.skipIf(isSkipped)("the page in Firefox", () => {
  const servers = {};
  const faults = [];
  let browser;

  beforeAll(async () => {
    mkdirSync(downloads);
    const extraPrefsFirefox = { "browser.download.folderList": 2, "browser.download.dir": downloads };
    browser = await launch({ browser: "firefox", executablePath, extraPrefsFirefox, timeout: 120_000 });
    const built = await buildPage(join(folder, "page"));
    servers.isolated = await serveFolder(built);
    servers.plain = await serveFolder(built, { isolated: false });
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    for (const server of Object.values(servers)) server.close();
  });

  async function open({ url }) {
    const page = await browser.newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    await page.goto(url);
    return page;
  }

  const soon = (read) => expect.poll(read, { timeout: 60_000 });
  const fitted = (page) => soon(() => page.$eval("#fit-activity", (box) => box.textContent)).toContain("Fitted on");

  async function download(page, format, name) {
    await page.select("#format", format);
    await page.click("#download-table");
    const isWhole = (names) => names.includes(name) && !names.some((each) => each.endsWith(".part"));
    await soon(() => isWhole(readdirSync(downloads)) && readFileSync(join(downloads, name)).length > 0).toBe(true);
    return readFileSync(join(downloads, name), "utf8");
  }

  test("fits the example on threads, as Node does", async () => {
    const page = await open(servers.isolated);
    await page.click("#example");
    await fitted(page);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
    expectSame(JSON.parse(await download(page, "json", "result.json")), fit(sales, salesModel));
    expect(await download(page, "docx", "table.docx")).toMatch(/^PK/);
  });

  test("fits an event study from a file on one thread, and clips nothing at any width", async () => {
    const { file, content, model } = LONG_NAMES;
    writeFileSync(join(folder, file), content);
    const page = await open(servers.plain);
    await (await page.$("#file")).uploadFile(join(folder, file));
    await soon(() => page.$eval("#fit", (button) => button.disabled)).toBe(false);
    await page.evaluate((terms) => {
      for (const details of document.querySelectorAll("details")) details.open = true;
      for (const [name, value] of Object.entries(terms)) {
        const box = document.querySelector(`#terms-${name}, #setting-${name}`);
        box.value = [value].flat().join("\n");
        box.dispatchEvent(new Event("input", { bubbles: true }));
      }
    }, model);
    await page.click("#fit");
    await fitted(page);
    const { effects } = fit((await readTable(Buffer.from(content))).table, model);
    const shown = await page.$$eval("[data-label=Estimate]", (cells) => cells.map((cell) => cell.textContent));
    expect(shown).toEqual(effects.map(({ estimate }) => estimate.toPrecision(4).replace("-", "−")));
    const svg = await download(page, "event-study", "event-study.svg");
    const root = (text) => new DOMParser().parseFromString(text, "image/svg+xml").documentElement.localName;
    expect(await page.evaluate(root, svg)).toBe("svg");
    for (const width of WIDTHS) {
      await page.setViewport({ width, height: 800 });
      await expect.poll(() => page.evaluate(clipped)).toEqual([]);
    }
  });
});
