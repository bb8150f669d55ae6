// Opens a workbook's archive. The cells are read here and not by read-excel-file, which takes durations for dates,
// misses date1904="true", and reads ISO dates in the machine's time zone.
import { unzipSync } from "fflate";
import { LIMITS } from "../../limits.js";
import { missingNumbers } from "../overrides.js";
import type { Reading } from "../reading.js";
import { type Grid, readSheet, type Shared } from "./sheet.js";
import { styleKinds } from "./times.js";
import { type Attributes, isTrue, sharedTexts, unescaped, walk } from "./xml.js";

export interface Sheet {
  name: string;
  hidden: boolean;
  /** Of its XML in the archive. */
  path: string;
}

const BOOK = "xl/workbook.xml";
const LINKS = "xl/_rels/workbook.xml.rels";

export class Workbook {
  readonly sheets: Sheet[];
  private readonly archive: Uint8Array;
  private readonly reading: Reading;
  private readonly shared: Shared;
  private readonly sharedBytes: number = 0;

  constructor(archive: Uint8Array, reading: Reading) {
    this.archive = archive;
    this.reading = reading;
    const [book, linkList] = this.unpack([BOOK, LINKS]);
    if (!book) {
      throw reading.error(
        "it is a zip archive, but no .xlsx workbook. Unpack it, or save the sheet as .xlsx or CSV.",
        "unsupported-format",
      );
    }
    if (!linkList) throw new Error("its list of parts is missing");
    const links = elements(linkList, "Relationship");
    const pathOf = (link?: Attributes): string => `xl/${unescaped(link?.Target)}`.replace(/^xl\/(?:\.\.)?\//, "");
    const paths = new Map(links.map((link) => [link.Id, pathOf(link)]));
    this.sheets = elements(book, "sheet").map((sheet) => ({
      name: unescaped(sheet.name),
      hidden: (sheet.state ?? "visible") !== "visible",
      path: paths.get(Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1]) ?? "",
    }));
    const [texts, styles] = this.unpack(
      ["sharedStrings", "styles"].map((part) =>
        pathOf(links.find(({ Type }) => Type?.endsWith(`/${part}`)) ?? { Target: `${part}.xml` }),
      ),
    );
    this.sharedBytes = texts?.length ?? 0;
    this.shared = {
      texts: texts ? sharedTexts(texts) : [],
      styles: styles ? styleKinds(styles) : [],
      from1904: elements(book, "workbookPr").some(({ date1904 }) => isTrue(date1904)),
      recalculates: elements(book, "calcPr").some(({ fullCalcOnLoad }) => isTrue(fullCalcOnLoad)),
      codes: missingNumbers(reading.options),
    };
  }

  gridOf({ name, path }: Sheet): Grid {
    const [xml] = this.unpack([path]);
    if (!xml) throw new Error(`sheet "${name}" is missing`);
    return readSheet(xml, name, this.shared);
  }

  /** No part unpacks to more than the size it declares. The case of a part's name does not count. */
  private unpack(paths: readonly string[]): (Uint8Array | undefined)[] {
    const wanted = paths.map((path) => path.toLowerCase());
    let bytes = this.sharedBytes;
    const parts = unzipSync(this.archive, {
      filter: ({ name, originalSize }) => {
        if (!wanted.includes(name.toLowerCase())) return false;
        bytes += originalSize;
        this.reading.requireBytes("it unpacks to", bytes, LIMITS.workbookBytes, "Save the sheet as CSV.");
        return true;
      },
    });
    return wanted.map((path) => Object.entries(parts).find(([name]) => name.toLowerCase() === path)?.[1]);
  }
}

/** The attributes of each element with this name. */
function elements(xml: Uint8Array, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  walk(xml, { open: (name, attributes) => name === wanted && found.push(attributes()) });
  return found;
}
