// The two ways out of the page: a download and the clipboard.
import { byId, create } from "./dom.js";

const FEEDBACK_MS = 2000;
/** A browser may ask where to save before it reads the address. */
const DOWNLOAD_MS = 120_000;

export function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  create("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

export function copyOnClick(id: string, text: () => string | Promise<string>): void {
  const button = byId(id);
  const label = button.textContent;
  button.ariaLive = "polite";
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(await text());
      button.textContent = "Copied";
    } catch {
      button.textContent = "The browser forbids copying";
    }
    setTimeout(() => button.replaceChildren(label ?? ""), FEEDBACK_MS);
  });
}
