// A zip archive with one data file, which is unpacked as it is read.
import { listed } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { FROM_SPREADSHEET } from "../detect.js";
import { gunzip } from "../gzip.js";
import type { Reading } from "../reading.js";
import { type Chunks, type Input, openSource, ownBuffer, type RandomAccess } from "../source.js";
import { listMembers, type Member, readPart } from "./zip-directory.js";

const STORED = 0;
const DEFLATE = 8;
/** The most that a stored block of deflate holds. */
const BLOCK_BYTES = 0xffff;

/** Folders, and what file managers add. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\.[^/]*$|Thumbs\.db$|desktop\.ini$)/;
const DATA_NAME =
  /\.(csv|tsv|tab|psv|txt|dat|dta|rds|rda|rdata|z?sav|por|parquet|pq|arrow|feather|ipc|xls[xmb]?|ods|sas7bdat|xpt|zip)(\.(gz|bz2|xz))?$/i;
const NOTES_NAME = /(^|\/)(read_?me|licen[cs]e|codebook|citation|metadata)[^/]*$/i;

/** Gives the data file, or the archive itself if it is a workbook. */
export async function openArchive(input: Input, reading: Reading): Promise<Input> {
  const file = await input.whole();
  const members = await listMembers(file, reading).catch((error) => {
    // The reader of workbooks has its own words for a damaged one.
    if (/\[Content_Types]\.xml|_rels\/|docProps\/|xl\//.test(new TextDecoder().decode(input.head))) return undefined;
    throw error;
  });
  if (!members || members.some(({ name }) => name === "xl/workbook.xml")) {
    const slice = (start: number, end: number) => ({ arrayBuffer: async () => ownBuffer(await file.read(start, end)) });
    return openSource({ size: file.size, slice }, reading);
  }
  return openSource(extract(file, pickMember(members, reading), reading), reading);
}

function pickMember(members: readonly Member[], reading: Reading): Member {
  const refuse = (problem: string): Error => reading.error(problem, "unsupported-format");
  const has = (path: string): boolean => members.some(({ name }) => name === path);
  if (has("mimetype") && has("content.xml")) throw refuse(`it is an OpenDocument file (.ods). ${FROM_SPREADSHEET}.`);
  if (has("xl/workbook.bin")) throw refuse(`it is a binary .xlsb workbook. ${FROM_SPREADSHEET}.`);
  const files = members.filter(({ name }) => !CLUTTER.test(name));
  const data = files.length === 1 ? files : files.filter(({ name }) => DATA_NAME.test(name) && !NOTES_NAME.test(name));
  if (data.length !== 1) {
    const found = data.length === 0 ? "no data file" : `the data files ${listed(data.map(({ name }) => name))}`;
    throw refuse(`it is a zip archive with ${found}. Unpack it, and give the file that you want.`);
  }
  const [member] = data;
  if (member.encrypted) throw refuse(`"${member.name}" in it has a password. Unpack it first, as with 7-Zip.`);
  if (member.method !== STORED && member.method !== DEFLATE)
    throw refuse(`"${member.name}" in it is packed by a method other than deflate. Unpack it first, as with 7-Zip.`);
  if (files.length > 1)
    reading.warn("zip-member", `Of the archive's ${files.length} files, "${member.name}" was read.`);
  return member;
}

async function* extract(file: RandomAccess, member: Member, reading: Reading): Chunks {
  reading.requireBytes("it unpacks to", member.size, LIMITS.gzipBytes, "Unpack it first.");
  const header = await readPart(file, member.start + 26, 4, reading);
  const start = member.start + 30 + header.uint16() + header.uint16();
  if (!(member.packedSize >= 0 && start + member.packedSize <= file.size)) throw header.damaged("it ends too early");
  let size = 0;
  for await (const chunk of gunzip(asGzip(file, start, member), reading, "zip")) {
    size += chunk.length;
    if (size > member.size) throw header.damaged(`"${member.name}" is larger than it declares`);
    yield chunk;
  }
  if (size < member.size) throw header.damaged(`"${member.name}" is smaller than it declares`);
}

/** Zip and gzip share deflate and CRC-32. In gzip's frame (RFC 1952), the runtime both unpacks and checks a member. */
async function* asGzip(file: RandomAccess, start: number, { method, packedSize, crc, size }: Member): Chunks {
  yield Uint8Array.of(0x1f, 0x8b, DEFLATE, 0, 0, 0, 0, 0, 0, 0);
  const end = start + packedSize;
  for (let at = start; at < end; at += BLOCK_BYTES) {
    const block = await file.read(at, Math.min(at + BLOCK_BYTES, end));
    if (method === STORED) yield storedHeader(block.length, false);
    yield block;
  }
  if (method === STORED) yield storedHeader(0, true);
  yield Uint8Array.from([crc, size].flatMap((word) => [word, word >>> 8, word >>> 16, word >>> 24]));
}

/** RFC 1951, section 3.2.4. */
function storedHeader(length: number, isLast: boolean): Uint8Array {
  return Uint8Array.of(Number(isLast), length, length >> 8, ~length, ~length >> 8);
}
