import { strFromU8 } from "fflate";
import { Parser } from "saxen";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements are named without their prefixes. Attributes come as written: see `unescaped`. */
export interface Visitor {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

export function walk(xml: Uint8Array, { open, close, text }: Visitor): void {
  const parser = new Parser();
  parser.on("error", (error) => {
    throw error;
  });
  let current: () => Attributes | false;
  const attributes = (): Attributes => current() || {};
  parser.on("openTag", (name, given) => {
    current = given;
    open(local(name), attributes);
  });
  if (close) parser.on("closeTag", (name) => close(local(name)));
  if (text) parser.on("text", (written) => text(unescaped(written))).on("cdata", text);
  parser.parse(strFromU8(xml));
}

export function unescaped(text = ""): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(x[\da-fA-F]+|\d+)|(amp|lt|gt|quot|apos));/g, (_, code, name) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[name],
  );
}

/** XML Schema spells a boolean in two ways. */
export function isTrue(value: string | undefined): boolean {
  return value === "1" || value === "true";
}

/** A cell's text. ECMA-376 writes a character that XML forbids as _x000D_. */
export function cellText(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim();
}

/** The texts that cells refer to by number, without their phonetic guides. */
export function sharedTexts(xml: Uint8Array): string[] {
  const texts: string[] = [];
  let [text, inText, inGuide] = ["", false, false];
  walk(xml, {
    open(name) {
      if (name === "t") inText = !inGuide;
      else if (name === "rPh") inGuide = true;
      else if (name === "si") text = "";
    },
    close(name) {
      inText = false;
      if (name === "rPh") inGuide = false;
      else if (name === "si") texts.push(cellText(text));
    },
    text(part) {
      if (inText) text += part;
    },
  });
  return texts;
}
