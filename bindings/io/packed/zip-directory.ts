// The list of a zip archive's files, after PKWARE's APPNOTE, sections 4.3 and 4.5.3. Only the archive's end is read.
import { LIMITS } from "../../limits.js";
import { ByteReader } from "../byte-reader.js";
import type { Reading } from "../reading.js";
import type { RandomAccess } from "../source.js";

export interface Member {
  name: string;
  encrypted: boolean;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
  /** Of its local header. */
  start: number;
}

const SIGNATURE = { member: 0x02014b50, end: 0x06054b50, zip64Locator: 0x07064b50 } as const;
const END_BYTES = 22;
const LOCATOR_BYTES = 20;
const MOST_COMMENT_BYTES = 0xffff;
const IN_ZIP64 = 0xffffffff;
const ZIP64_FIELD = 1;

export async function readPart(
  file: RandomAccess,
  start: number,
  length: number,
  reading: Reading,
): Promise<ByteReader> {
  const inside = start >= 0 && length >= 0 && start + length <= file.size;
  if (inside) reading.requireBytes("one part of it has", length, LIMITS.unpackedBytes, "Unpack it first.");
  const part = new ByteReader(inside ? await file.read(start, start + length) : new Uint8Array(0), "zip", reading);
  if (!inside) throw part.damaged("a part of it lies past its end");
  part.littleEndian = true;
  return part;
}

export async function listMembers(file: RandomAccess, reading: Reading): Promise<Member[]> {
  const tailBytes = Math.min(file.size, LOCATOR_BYTES + END_BYTES + MOST_COMMENT_BYTES);
  const tail = await readPart(file, file.size - tailBytes, tailBytes, reading);
  let end = tailBytes - END_BYTES;
  while (end >= 0 && tail.view.getUint32(end, true) !== SIGNATURE.end) end--;
  if (end < 0) throw tail.damaged("its list of files is missing");
  tail.seek(end + 12);
  let [length, start] = [tail.uint32(), tail.uint32()];
  if (end >= LOCATOR_BYTES && tail.view.getUint32(end - LOCATOR_BYTES, true) === SIGNATURE.zip64Locator) {
    tail.seek(end - 12);
    const zip64 = await readPart(file, tail.int64() + 40, 16, reading);
    [length, start] = [zip64.int64(), zip64.int64()];
  }
  const directory = await readPart(file, start, length, reading);
  const members: Member[] = [];
  while (directory.left > 0) members.push(readMember(directory));
  return members;
}

function readMember(directory: ByteReader): Member {
  if (directory.uint32() !== SIGNATURE.member) throw directory.damaged("its list of files is broken");
  directory.skip(4);
  const [flags, method] = [directory.uint16(), directory.uint16()];
  directory.skip(4);
  const [crc, packedSize, size] = [directory.uint32(), directory.uint32(), directory.uint32()];
  const [nameBytes, extraBytes, commentBytes] = [directory.uint16(), directory.uint16(), directory.uint16()];
  directory.skip(8);
  const start = directory.uint32();
  const name = new TextDecoder().decode(directory.bytes(nameBytes)).replaceAll("\\", "/");
  const member = { name, encrypted: (flags & 1) === 1, method, crc, size, packedSize, start };
  const wide = (["size", "packedSize", "start"] as const).filter((key) => member[key] === IN_ZIP64);
  for (const extra = directory.over(directory.bytes(extraBytes)); wide.length > 0 && extra.left >= 4; ) {
    const id = extra.uint16();
    const field = extra.over(extra.bytes(extra.uint16()));
    if (id === ZIP64_FIELD) for (const key of wide) member[key] = field.int64();
  }
  directory.skip(commentBytes);
  return member;
}
