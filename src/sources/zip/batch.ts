import { asBuffer, Scratch } from "../../base/bytes.js";
import { at } from "../../base/collections.js";
import { FormatError } from "../../base/errors.js";
import { SPARE_ROOM } from "./inflater.js";
import { headerLength, readPacked, STORED, unpack, USUAL_HEADER, type Packing } from "./unpack.js";
import type { Window } from "./window.js";

const FIELDS = 3;
// Neighbours are read together, up to this many bytes and across gaps of up to this many.
const SPAN_BYTES = 256 * 1024;
const GAP_BYTES = 16 * 1024;

/** A file in a zip, or the content of one that is not. */
export type BatchItem = { window: Window; packing: Packing } | { content: Buffer };

/** Files as their zips hold them, as plain data for a thread. */
export interface Batch {
  bytes: Uint8Array;
  /** For each file: where it ends in `bytes`, its inflated size and its method. */
  fields: Int32Array;
}

const spanScratch = new Scratch();
const contentScratch = new Scratch();

/** Fastest if each zip's files come front to back. One that cannot be read goes to `onFault`, and is left empty. */
export function packBatch(items: BatchItem[], onFault: (position: number, fault: FormatError) => void): Batch {
  // A size that the zip has no room for is a lie, which must not cost memory.
  const sizeOf = (item: BatchItem): number =>
    "content" in item ? item.content.length : Math.min(item.packing.compressedSize, item.window.size);
  const bytes = Buffer.allocUnsafeSlow(items.reduce((sum, item) => sum + sizeOf(item), 0));
  const fields = new Int32Array(FIELDS * items.length);
  let length = 0;
  let field = 0;
  const add = (source: Buffer, start: number, end: number, size: number, method: number): void => {
    bytes.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), length);
    fields[field++] = length += end - start;
    fields[field++] = size;
    fields[field++] = method;
  };
  let span: Span | undefined;
  for (let position = 0; position < items.length; position++) {
    const item = at(items, position);
    if ("content" in item) {
      add(item.content, 0, item.content.length, item.content.length, STORED);
      continue;
    }
    const { offset, compressedSize, size, method } = item.packing;
    try {
      if (!span || position >= span.nextItem) span = readSpan(items, position, item.window, offset);
      const start = offset - span.offset + headerLength(span.bytes, offset - span.offset);
      if (start + compressedSize <= span.bytes.length) add(span.bytes, start, start + compressedSize, size, method);
      else add(readPacked(item.window, item.packing), 0, compressedSize, size, method);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      onFault(position, error);
      add(bytes, 0, 0, 0, STORED);
    }
  }
  return { bytes, fields };
}

interface Span {
  offset: number;
  bytes: Buffer;
  /** The first item that it does not cover. */
  nextItem: number;
}

function readSpan(items: BatchItem[], first: number, window: Window, offset: number): Span {
  let nextItem = first;
  let end = offset;
  for (let item = items[nextItem]; item && "window" in item && item.window === window; item = items[++nextItem]) {
    const { offset: start, compressedSize } = item.packing;
    const ownEnd = Math.min(window.size, start + USUAL_HEADER + compressedSize);
    const isNear = start >= offset && start < window.size && start <= end + GAP_BYTES && ownEnd - offset <= SPAN_BYTES;
    if (nextItem > first && !isNear) break;
    end = Math.max(end, ownEnd);
  }
  const bytes = window.read(offset, Math.min(end, window.size) - offset, spanScratch.take(SPAN_BYTES));
  return { offset, bytes, nextItem };
}

/**
 * Gives each file's content, or what is wrong with it. The next batch overwrites the contents, and so does the next
 * file unless `keepsAll`.
 */
export function* unpackBatch({ bytes: plain, fields }: Batch, keepsAll: boolean): Generator<Buffer | FormatError> {
  const bytes = asBuffer(plain);
  let total = 0;
  for (let field = 0; field < fields.length; field += FIELDS) {
    const size = fields[field + 1] ?? 0;
    total = keepsAll ? total + size : Math.max(total, size);
  }
  const room = contentScratch.take(total + SPARE_ROOM);
  for (let field = 0, start = 0, used = 0; field < fields.length; field += FIELDS) {
    const packed = bytes.subarray(start, (start = fields[field] ?? 0));
    const size = fields[field + 1] ?? 0;
    yield contentOf(packed, size, fields[field + 2] ?? 0, room.subarray(used, used + size + SPARE_ROOM));
    if (keepsAll) used += size;
  }
}

function contentOf(packed: Buffer, size: number, method: number, room: Buffer): Buffer | FormatError {
  try {
    return unpack(packed, { size, method }, room);
  } catch (error) {
    if (error instanceof FormatError) return error;
    throw error;
  }
}
