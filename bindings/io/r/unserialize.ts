// R's serialization, versions 2 and 3 ("R Internals", Serialization Formats). Nothing is evaluated. Functions and
// environments have no stated size, so they are parsed only to get past them.
import type { ByteReader } from "../byte-reader.js";
import { expandAltrep } from "./altrep.js";
import type { Attributes, RObject, RValue } from "./objects.js";
import { type Decoders, readLength, readNumbers, StringReader } from "./vectors.js";

/** R's SEXPTYPE codes, and from 238 up those that only serialization uses. */
const SEXP = {
  symbol: 1,
  pairlist: 2,
  closure: 3,
  environment: 4,
  promise: 5,
  call: 6,
  special: 7,
  builtin: 8,
  logical: 10,
  integer: 13,
  double: 14,
  complex: 15,
  character: 16,
  dots: 17,
  list: 19,
  expression: 20,
  bytecode: 21,
  pointer: 22,
  weakReference: 23,
  raw: 24,
  s4: 25,
  altrep: 238,
  pairlistWithAttributes: 239,
  callWithAttributes: 240,
  sharedCallUse: 243,
  sharedCall: 244,
  persistent: 247,
  package: 248,
  namespace: 249,
  nil: 254,
  reference: 255,
} as const;

const PAIRS = new Set<number>([SEXP.pairlist, SEXP.closure, SEXP.promise, SEXP.call, SEXP.dots]);
const BYTECODE_PAIRS = new Set<number>([
  SEXP.pairlist,
  SEXP.call,
  SEXP.pairlistWithAttributes,
  SEXP.callWithAttributes,
]);
/** NULL, R's own environments, and the unbound and missing values. They have no content. */
const CONSTANTS = new Set([241, 242, 250, 251, 252, 253, SEXP.nil]);

const HAS_ATTRIBUTES = 1 << 9;
const HAS_TAG = 1 << 10;
/** Within the call stack of any runtime. */
const MOST_DEPTH = 1000;
const OTHER: RObject = { type: "other" };

export class Unserializer {
  private readonly file: ByteReader;
  private readonly strings: StringReader;
  private readonly references: RObject[] = [];
  private depth = 0;

  constructor(file: ByteReader, decoders: Decoders) {
    this.file = file;
    this.strings = new StringReader(file, decoders);
  }

  item(flags = this.file.int32()): RObject {
    return this.nested(() => this.object(flags));
  }

  private nested<Result>(read: () => Result): Result {
    if (++this.depth > MOST_DEPTH)
      throw this.file.reading.error(
        `its objects lie over ${MOST_DEPTH} deep. Save the data frame alone with saveRDS().`,
      );
    const result = read();
    this.depth--;
    return result;
  }

  private object(flags: number): RObject {
    const { file } = this;
    const type = flags & 0xff;
    if (CONSTANTS.has(type)) return OTHER;
    if (PAIRS.has(type)) return this.pairlist(flags);
    switch (type) {
      case SEXP.reference: {
        const known = this.references[(flags >>> 8 || file.int32()) - 1];
        if (!known) throw file.damaged("it refers to an object that it does not hold");
        return known;
      }
      case SEXP.symbol:
        return this.remember({ type: "symbol", name: this.strings.one() });
      case SEXP.persistent:
      case SEXP.package:
      case SEXP.namespace:
        file.skip(4);
        this.strings.vector();
        return this.remember(OTHER);
      case SEXP.environment:
        file.skip(4);
        this.remember(OTHER);
        // Its parent, frame, hash table and attributes.
        this.items(4);
        return OTHER;
      case SEXP.altrep: {
        const [info, state] = this.items(2);
        const name = info.type === "pairlist" && info.items[0].type === "symbol" ? info.items[0].name : "";
        return { ...expandAltrep(name, state, file), attributes: this.attributes() };
      }
    }
    const value = this.value(type);
    return flags & HAS_ATTRIBUTES ? { ...value, attributes: this.attributes() } : value;
  }

  /** The types whose attributes follow their content. */
  private value(type: number): RValue {
    const { file } = this;
    if (type === SEXP.logical) return readNumbers(file, "logical");
    if (type === SEXP.integer) return readNumbers(file, "integer");
    if (type === SEXP.double) return readNumbers(file, "double");
    if (type === SEXP.character) return this.strings.vector();
    if (type === SEXP.list || type === SEXP.expression) return { type: "list", items: this.items(readLength(file)) };
    if (type === SEXP.complex) file.skip(16 * readLength(file));
    else if (type === SEXP.raw || type === SEXP.special || type === SEXP.builtin) file.skip(readLength(file));
    else if (type === SEXP.pointer || type === SEXP.weakReference) {
      this.remember(OTHER);
      if (type === SEXP.pointer) this.items(2);
    } else if (type === SEXP.bytecode) {
      file.skip(4);
      this.passBytecode();
    } else if (type !== SEXP.s4) throw file.damaged(`an object has the unknown type ${type}`);
    return OTHER;
  }

  private items(count: number): RObject[] {
    this.file.require(4 * count);
    const items: RObject[] = [];
    while (items.length < count) items.push(this.item());
    return items;
  }

  private remember(object: RObject): RObject {
    this.references.push(object);
    return object;
  }

  /** In a loop, since a long list would overflow the stack. */
  private pairlist(first: number): RObject {
    const items: RObject[] = [];
    const tags: string[] = [];
    let flags = first;
    for (; PAIRS.has(flags & 0xff); flags = this.file.int32()) {
      if (flags & HAS_ATTRIBUTES) this.item();
      const tag = flags & HAS_TAG ? this.item() : OTHER;
      tags.push(tag.type === "symbol" ? tag.name : "");
      items.push(this.item());
    }
    if ((flags & 0xff) !== SEXP.nil) items.push(this.item(flags));
    return { type: "pairlist", items, tags };
  }

  private attributes(): Attributes {
    const list = this.item();
    return new Map(list.type === "pairlist" ? list.tags.map((tag, at) => [tag, list.items[at]]) : []);
  }

  /** The code, then its constants. */
  private passBytecode(): void {
    this.item();
    for (let left = this.file.int32(); left > 0; left--) {
      const type = this.file.int32();
      this.nested(() => (type === SEXP.bytecode ? this.passBytecode() : this.passConstant(type)));
    }
  }

  private passConstant(first: number): void {
    const { file } = this;
    for (let type = first; ; type = file.int32()) {
      if (type === SEXP.sharedCallUse || type === SEXP.sharedCall) file.skip(4);
      if (type === SEXP.sharedCallUse) return;
      if (type === SEXP.sharedCall) type = file.int32();
      if (!BYTECODE_PAIRS.has(type)) break;
      if (type === SEXP.pairlistWithAttributes || type === SEXP.callWithAttributes) this.item();
      this.item();
      this.nested(() => this.passConstant(file.int32()));
    }
    this.item();
  }
}
