// The last release, built beside this checkout so that the two are timed in one run.
import { execFileSync, execSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const RELEASE_COMMIT = "5026663";

export type Library = typeof import("../bindings/index.js");

let built = process.env.BENCH_RELEASE && resolve(process.env.BENCH_RELEASE);

/** A folder with the release's dist/: the one that BENCH_RELEASE names, or one built once inside `folder`. */
export function releaseFolder(folder: string): string {
  if (built) return built;
  const cwd = join(folder, "release");
  mkdirSync(cwd);
  execFileSync("git", ["archive", "--output", join(cwd, "source.tar"), RELEASE_COMMIT]);
  execSync("tar -xf source.tar && npm ci --include=dev --ignore-scripts && npm run build", { cwd, encoding: "utf8" });
  built = cwd;
  return built;
}

/** The library of a built checkout: "." for this one, or `releaseFolder`. */
export function libraryIn(checkout: string): Promise<Library> {
  return import(pathToFileURL(resolve(checkout, "dist/index.js")).href);
}

export function lastRelease(folder: string): Promise<Library> {
  return libraryIn(releaseFolder(folder));
}
