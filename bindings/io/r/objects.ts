// R's objects, as far as a data frame needs them. A vector's cells are decoded only if they are asked for.

export type Attributes = Map<string, RObject>;

/** A missing text has a negative code. */
export interface CodedTexts {
  codes: Int32Array;
  texts: string[];
}

export interface RNumbers {
  type: "logical" | "integer" | "double";
  length: number;
  /** A new array, with NaN for NA. */
  numbers(): Float64Array;
  /** The stored doubles, in whose bits bit64 keeps its integers. */
  bits?: DataView;
}

export interface RStrings {
  type: "character";
  length: number;
  coded(): CodedTexts;
}

export type RValue =
  | RNumbers
  | RStrings
  | { type: "list"; items: RObject[] }
  | { type: "pairlist"; items: RObject[]; tags: string[] }
  | { type: "symbol"; name: string }
  | { type: "other" };

export type RObject = RValue & { attributes?: Attributes };

export const isNumbers = (object?: RObject): object is RObject & RNumbers =>
  object !== undefined && "numbers" in object;

/** The texts of an attribute, or none. NA becomes `missing`. */
export function textsOf(object: RObject | undefined, missing = ""): string[] {
  if (object?.type !== "character") return [];
  const { codes, texts } = object.coded();
  return Array.from(codes, (code) => texts[code] ?? missing);
}

export const numbersOf = (object?: RObject): number[] => (isNumbers(object) ? [...object.numbers()] : []);

export const classesOf = (object: RObject): string[] => textsOf(object.attributes?.get("class"));
