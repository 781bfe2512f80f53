import { FormatError } from "../../base/errors.js";
import type { Window } from "./window.js";

export const SIGNATURE = {
  localHeader: 0x04034b50,
  centralHeader: 0x02014b50,
  end: 0x06054b50,
  zip64End: 0x06064b50,
  zip64Locator: 0x07064b50,
} as const;
export const SIZE = { localHeader: 30, centralHeader: 46, end: 22, zip64End: 56, zip64Locator: 20 } as const;

const MAX_COMMENT = 0xffff;
// The JVM searches back in blocks of 128 bytes that overlap by one end record.
const JVM_SEARCH_LENGTH = 128 + Math.floor(MAX_COMMENT / 106) * 106;

export interface DirectoryLocation {
  start: number;
  length: number;
  /** What to add to the offsets in the directory: the length of a launch script in front of the zip. */
  base: number;
}

/** Finds the central directory by the rules of `java.util.zip.ZipFile`, which allows bytes before and after a zip. */
export function locateDirectory(window: Window): DirectoryLocation {
  if (window.size === 0) throw new FormatError("the file is empty");
  // Nearly every jar ends in its end record, so look there before reading 64 KiB.
  const location = searchTail(window, 256) ?? searchTail(window, JVM_SEARCH_LENGTH);
  if (!location) throw new FormatError("no zip end record: it is truncated or not a zip file");
  if (location.start < 0 || location.base < 0) throw new FormatError("its end record points outside the file");
  return location;
}

function searchTail(window: Window, length: number): DirectoryLocation | undefined {
  const tailStart = Math.max(0, window.size - length);
  const tail = window.read(tailStart, window.size - tailStart);
  for (let at = tail.length - SIZE.end; at >= 0; at--) {
    if (tail[at] !== 0x50 || tail.readUInt32LE(at) !== SIGNATURE.end) continue;
    // 10: entry count; 12: directory size; 16: directory offset; 20: comment length
    const end = {
      position: tailStart + at,
      count: tail.readUInt16LE(at + 10),
      length: tail.readUInt32LE(at + 12),
      offset: tail.readUInt32LE(at + 16),
    };
    const recordEnd = end.position + SIZE.end + tail.readUInt16LE(at + 20);
    if (recordEnd !== window.size) {
      // Either bytes follow the zip, or these four bytes only look like a signature.
      const { start, base } = locationOf(end);
      if (!startsWith(window, start, SIGNATURE.centralHeader) || !startsWith(window, base, SIGNATURE.localHeader))
        continue;
      if (recordEnd > window.size) throw new FormatError("truncated: its zip comment is cut short");
    }
    return end.position === 0 ? { start: 0, length: 0, base: 0 } : locationOf(zip64End(window, end) ?? end);
  }
  return undefined;
}

interface EndRecord {
  position: number;
  count: number;
  length: number;
  offset: number;
}

function locationOf({ position, length, offset }: EndRecord): DirectoryLocation {
  return { start: position - length, length, base: position - length - offset };
}

function zip64End(window: Window, end: EndRecord): EndRecord | undefined {
  const locator = end.position - SIZE.zip64Locator;
  if (!startsWith(window, locator, SIGNATURE.zip64Locator)) return undefined;
  // Locator 8: the record's offset. Record 32: entry count; 40: directory size; 48: directory offset.
  const position = Number(window.read(locator + 8, 8).readBigUInt64LE());
  if (position + SIZE.zip64End > window.size || !startsWith(window, position, SIGNATURE.zip64End)) return undefined;
  const record = window.read(position, SIZE.zip64End);
  const field = (offset: number): number => Number(record.readBigUInt64LE(offset));
  const wide = { position, count: field(32), length: field(40), offset: field(48) };
  const agrees =
    (end.count === wide.count || end.count === 0xffff) &&
    (end.length === wide.length || end.length === 0xffffffff) &&
    (end.offset === wide.offset || end.offset === 0xffffffff);
  return agrees ? wide : undefined;
}

function startsWith(window: Window, position: number, signature: number): boolean {
  return position >= 0 && position + 4 <= window.size && window.read(position, 4).readUInt32LE() === signature;
}
