import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { ROOT } from "../support/command.js";

const FENCE = /^( *)```(\w*)[^\n]*\n([\s\S]*?)^\1```[ \t]*$/gm;

function readPage(path) {
  const text = readFileSync(join(ROOT, path), "utf8").replaceAll("\r\n", "\n");
  const blocks = [...text.matchAll(FENCE)].map(({ 0: whole, 2: language, 3: code, index }) => ({
    language,
    code,
    line: text.slice(0, index).split("\n").length,
    start: index,
    end: index + whole.length,
  }));
  // A text block straight after a block of code shows what that code prints.
  for (const [at, block] of blocks.entries()) {
    const next = blocks[at + 1];
    if (next?.language === "text" && text.slice(block.end, next.start).trim() === "") block.shown = next.code;
  }
  return { path, blocks, prose: text.replace(FENCE, "") };
}

const docs = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
export const PAGES = ["README.md", ...docs.map((name) => `docs/${name.replaceAll(sep, "/")}`)].map(readPage);
