import { asBuffer, Scratch } from "../../base/bytes.js";
import { at } from "../../base/collections.js";
import { FormatError } from "../../base/errors.js";
import { SPARE_ROOM } from "./inflater.js";
import { headerLength, readPacked, STORED, unpack, USUAL_HEADER, type Packing } from "./unpack.js";
import type { Window } from "./window.js";

const FIELDS = 4;
// Neighbours are read together, up to this many bytes and across gaps of up to this many.
const SPAN_BYTES = 256 * 1024;
const GAP_BYTES = 16 * 1024;
const FIRST_BYTES = 1024 * 1024;

/** A file in a zip, or the content of one that is not. */
export type BatchItem = { window: Window; packing: Packing } | { content: Buffer };

/** Files as their zips hold them, as plain data for a thread. */
export interface Batch {
  bytes: Uint8Array;
  /** For each file: where it starts and ends in `bytes`, its inflated size and its method. */
  fields: Int32Array;
}

/** A stretch of a zip, as it lies in a batch. */
interface Span {
  offset: number;
  start: number;
  bytes: Buffer;
  /** The first item that it does not cover. */
  nextItem: number;
}

/**
 * Fastest if each zip's files come front to back. One that cannot be read goes to `onFault`, and is left empty. The
 * bytes of a batch that is done with may be given as `used`: fresh memory costs more than filling it.
 */
export function packBatch(
  items: BatchItem[],
  onFault: (position: number, fault: FormatError) => void,
  used?: Uint8Array,
): Batch {
  const packer = new Packer(used ? asBuffer(used) : Buffer.allocUnsafeSlow(FIRST_BYTES), items);
  for (let position = 0; position < items.length; position++) {
    try {
      packer.add(position);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      onFault(position, error);
    }
  }
  return { bytes: packer.bytes, fields: packer.fields };
}

class Packer {
  /** Zeros say that a file is stored and empty. */
  readonly fields: Int32Array;
  private length = 0;
  private span: Span | undefined;

  constructor(
    public bytes: Buffer,
    private readonly items: BatchItem[],
  ) {
    this.fields = new Int32Array(FIELDS * items.length);
  }

  add(position: number): void {
    const item = at(this.items, position);
    if ("content" in item) {
      const { length } = item.content;
      this.note(position, this.append(item.content), { compressedSize: length, size: length, method: STORED });
      return;
    }
    const { window, packing } = item;
    if (!this.span || position >= this.span.nextItem) this.span = this.readSpan(position, window, packing.offset);
    const { offset, start, bytes } = this.span;
    const data = packing.offset - offset + headerLength(bytes, packing.offset - offset);
    const isInSpan = data + packing.compressedSize <= bytes.length;
    this.note(position, isInSpan ? start + data : this.append(readPacked(window, packing)), packing);
  }

  private note(position: number, start: number, packing: Omit<Packing, "offset" | "crc">): void {
    const field = FIELDS * position;
    this.fields[field] = start;
    this.fields[field + 1] = start + packing.compressedSize;
    this.fields[field + 2] = packing.size;
    this.fields[field + 3] = packing.method;
  }

  private readSpan(first: number, window: Window, offset: number): Span {
    const { items } = this;
    let nextItem = first;
    let end = offset;
    for (let item = items[nextItem]; item && "window" in item && item.window === window; item = items[++nextItem]) {
      const { offset: start, compressedSize } = item.packing;
      const ownEnd = Math.min(window.size, start + USUAL_HEADER + compressedSize);
      const isNear =
        start >= offset && start < window.size && start <= end + GAP_BYTES && ownEnd - offset <= SPAN_BYTES;
      if (nextItem > first && !isNear) break;
      end = Math.max(end, ownEnd);
    }
    const length = Math.min(end, window.size) - offset;
    const bytes = window.read(offset, length, this.room(length));
    return { offset, start: this.append(bytes), bytes, nextItem };
  }

  /** Returns where they start. They may have been read into their place already. */
  private append(bytes: Buffer): number {
    const start = this.length;
    if (bytes.buffer !== this.bytes.buffer) this.room(bytes.length).set(bytes);
    this.length += bytes.length;
    return start;
  }

  private room(length: number): Buffer {
    if (this.length + length > this.bytes.length) {
      const grown = Buffer.allocUnsafeSlow(Math.max(this.length + length, 2 * this.bytes.length));
      this.bytes.copy(grown, 0, 0, this.length);
      this.bytes = grown;
    }
    return this.bytes.subarray(this.length);
  }
}

const scratch = new Scratch();

/**
 * Gives each file's content, or what is wrong with it. The next batch overwrites the contents, and so does the next
 * file unless `keepsAll`.
 */
export function* unpackBatch({ bytes: plain, fields }: Batch, keepsAll: boolean): Generator<Buffer | FormatError> {
  const bytes = asBuffer(plain);
  let total = 0;
  for (let field = 0; field < fields.length; field += FIELDS) {
    const size = fields[field + 2] ?? 0;
    total = keepsAll ? total + size : Math.max(total, size);
  }
  let room = scratch.take(total + SPARE_ROOM);
  for (let field = 0; field < fields.length; field += FIELDS) {
    const size = fields[field + 2] ?? 0;
    yield contentOf(bytes.subarray(fields[field], fields[field + 1]), size, fields[field + 3] ?? 0, room);
    if (keepsAll) room = room.subarray(size);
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
