import { theOption } from "./options.js";
import type { Reading } from "./reading.js";

/** Decodes names and labels. With no encoding given, what is not UTF-8 is taken for Windows-1252. */
export class LabelDecoder {
  /** The one that was given, or else the one that the text has needed so far. */
  encoding: string;
  private readonly reading: Reading;
  private readonly given?: TextDecoder;
  private readonly utf8 = new TextDecoder("utf-8", { fatal: true });

  constructor(reading: Reading, encoding?: string) {
    this.reading = reading;
    this.encoding = encoding ?? "utf-8";
    if (encoding !== undefined) this.given = new TextDecoder(encoding);
  }

  decode(bytes: Uint8Array): string {
    if (this.given) return decodeWhole(this.given, bytes);
    try {
      return this.utf8.decode(bytes);
    } catch {
      const text = decodeWhole(new TextDecoder("windows-1252"), bytes);
      if (this.encoding === "utf-8") {
        this.reading.warn(
          "encoding-guessed",
          `Some text is not UTF-8, and was read as Windows-1252: "${text.slice(0, 40)}". If that is wrong, set ${theOption("encoding")}.`,
        );
      }
      this.encoding = "windows-1252";
      return text;
    }
  }
}

/** Some versions of Node mistake Windows-1252 for Latin-1, except when streaming. */
function decodeWhole(decoder: TextDecoder, bytes: Uint8Array): string {
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}
