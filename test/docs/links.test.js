import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/command.js";
import { PAGES } from "./pages.js";

/** As GitHub makes them. */
const anchorsOf = ({ prose }) =>
  [...prose.matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

function linksOf({ path, prose }) {
  return [...prose.replace(/`[^`\n]*`/g, "").matchAll(/\]\(([^)\s]+)\)|(?:src|href)="([^"]+)"/g)]
    .map(([, markdown, html]) => markdown ?? html)
    .filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => {
      const [file, anchor] = link.split("#");
      return { link, anchor, target: file ? posix.join(posix.dirname(path), file) : path };
    });
}

test.each(PAGES)("the relative links in $path resolve", (page) => {
  const broken = linksOf(page).filter(({ target, anchor }) => {
    const linked = PAGES.find(({ path }) => path === target);
    return linked && anchor ? !anchorsOf(linked).includes(anchor) : !existsSync(join(ROOT, target));
  });
  expect(broken.map(({ link }) => link)).toEqual([]);
});

test("the README lists every page", () => {
  const [readme, ...others] = PAGES;
  const listed = linksOf(readme).map(({ target }) => target);
  expect(others.map(({ path }) => path).filter((path) => !listed.includes(path))).toEqual([]);
});
