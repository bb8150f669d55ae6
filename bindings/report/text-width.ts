// How wide a text is set, in ems of Computer Modern. Times and most other faces for text are narrower.
import { total } from "../arrays.js";

const WIDTHS: [em: number, characters: string][] = [
  [0.28, "il.,:;![]|'"],
  [0.34, " fj"],
  [0.4, "rstI()-"],
  [0.45, "cez"],
  [0.5, '0123456789ago*/–"`$\\^~{}?'],
  [0.56, "bdhknpquvxyJS"],
  [0.78, "wABCDEFGHKLNOPQRTUVXYZ_=+<>&@−"],
  [0.92, "mM%#"],
];
const WIDTH_OF = new Map(WIDTHS.flatMap(([em, characters]) => [...characters].map((each) => [each, em] as const)));

export function widthOf(text: string): number {
  // Accents add nothing to a letter's width.
  const letters = [...text.normalize("NFD").replace(/[\u0300-\u036f]/g, "")];
  return total(letters.map((letter) => WIDTH_OF.get(letter) ?? 1.03));
}

/** The pieces between which a line may break: after a space, and after the marks that join the words of a name. */
export function piecesOf(text: string): string[] {
  return text.split(/(?<=[ _:=/–]|\w[-(])(?! )/);
}

/** Lines no wider than `width`. A piece that is wider by itself is broken between letters. */
export function wrap(text: string, width: number): string[] {
  const fits = (line: string): boolean => widthOf(line.trimEnd()) <= width + 1e-9;
  const lines = [""];
  for (const piece of piecesOf(text).flatMap((each) => (fits(each) ? [each] : [...each]))) {
    const last = lines.length - 1;
    if (lines[last] === "" || fits(lines[last] + piece)) lines[last] += piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trimEnd());
}
