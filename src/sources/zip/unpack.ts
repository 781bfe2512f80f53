import { inflateRaw, inflateRawSync } from "node:zlib";
import { causeOf, FormatError, systemCode } from "../../base/errors.js";
import { inflateInto, SPARE_ROOM } from "./inflater.js";
import { SIGNATURE, SIZE } from "./locate-directory.js";
import type { Window } from "./window.js";

export const STORED = 0;
export const DEFLATED = 8;

/** Where and how an entry lies in its zip. */
export interface Packing {
  /** Of its local header. */
  offset: number;
  compressedSize: number;
  size: number;
  method: number;
  crc: number;
}

// Room for a local header's name and extra field, so that one read usually gets header and data.
export const USUAL_HEADER = SIZE.localHeader + 256;

export function headerLength(bytes: Buffer, at = 0): number {
  if (bytes.length < at + SIZE.localHeader || bytes.readUInt32LE(at) !== SIGNATURE.localHeader) {
    throw new FormatError(
      `bad local header: expected the bytes 504b0304, found ${bytes.toString("hex", at, at + 4) || "none"}`,
    );
  }
  // 26, 28: the lengths of the name and extra field, which may differ from the central directory's
  return SIZE.localHeader + bytes.readUInt16LE(at + 26) + bytes.readUInt16LE(at + 28);
}

export function dataOffset(window: Window, { offset }: Packing): number {
  return offset + headerLength(window.read(offset, SIZE.localHeader));
}

/** The entry's bytes as the zip holds them. */
export function readPacked(window: Window, { offset, compressedSize }: Packing): Buffer {
  const chunk = window.read(offset, Math.min(USUAL_HEADER + compressedSize, window.size - offset));
  const start = headerLength(chunk);
  const isWhole = start + compressedSize <= chunk.length;
  return isWhole ? chunk.subarray(start, start + compressedSize) : window.read(offset + start, compressedSize);
}

/**
 * Never yields more than the declared size, which the caller has checked against a limit. The content may be put in
 * `room`, which has `SPARE_ROOM` more than that.
 */
export function unpack(packed: Buffer, { size, method }: Pick<Packing, "size" | "method">, room?: Buffer): Buffer {
  const content = method === STORED ? packed : inflate(packed, size, room);
  if (content.length !== size) throw new FormatError(`expected ${size} bytes, found ${content.length}`);
  return content;
}

/** Inflates on one of Node's own threads. Undefined for bad data. */
export function unpackInBackground(packed: Buffer, { size }: Packing): Promise<Buffer | undefined> {
  return new Promise((resolve) => {
    inflateRaw(packed, optionsFor(size), (error, content) =>
      resolve(!error && content.length === size ? content : undefined),
    );
  });
}

/** One chunk of the right size saves zlib's joining of many. */
function optionsFor(size: number): { chunkSize: number; maxOutputLength: number } {
  return { chunkSize: Math.max(64, size + 1), maxOutputLength: Math.max(1, size) };
}

function inflate(packed: Buffer, size: number, room: Buffer = Buffer.allocUnsafe(size + SPARE_ROOM)): Buffer {
  if (inflateInto(packed, room, size)) return room.subarray(0, size);
  try {
    return inflateRawSync(packed, optionsFor(size));
  } catch (error) {
    const tooLarge = systemCode(error) === "ERR_BUFFER_TOO_LARGE";
    throw new FormatError(tooLarge ? `it inflates past its declared ${size} bytes` : `corrupt data: ${causeOf(error)}`);
  }
}
