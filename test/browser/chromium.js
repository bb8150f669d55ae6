import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

const folders = (process.env.PATH ?? "").split(delimiter);

export const findProgram = (names) =>
  names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isProgram);

export const executablePath = process.env.CHROMIUM_PATH || findProgram(NAMES);

export const NO_BROWSER = "No Chromium was found. Put chromium on PATH, or set CHROMIUM_PATH.";

export async function launch() {
  if (!executablePath) throw new Error(NO_BROWSER);
  // Playwright itself turns off background networking, updates and sync.
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
