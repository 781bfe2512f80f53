import { FormatError } from "../../base/errors.js";
import type { FilePool, FileStamp } from "../file-pool.js";

const NEARBY_BYTES = 4096;

/** A run of bytes: a file, a stored jar inside one, or an inflated jar in memory. */
export interface Window {
  readonly size: number;
  /** Exactly `length` bytes, or a `FormatError`. */
  read(position: number, length: number): Buffer;
}

export function fileWindow(pool: FilePool, stamp: FileStamp): Window {
  return { size: stamp.size, read: (position, length) => pool.read(stamp, position, length) };
}

export function subWindow(parent: Window, start: number, size: number): Window {
  return checked(size, (position, length) => parent.read(start + position, length));
}

export function bufferWindow(size: number, content: () => Buffer): Window {
  return checked(size, (position, length) => content().subarray(position, position + length));
}

/** Serves small reads from larger ones, as long as they move forward in small steps, as a walk through a jar does. */
export function readAheadWindow(parent: Window, chunkSize: number): Window {
  let chunk: Buffer = Buffer.alloc(0);
  let start = 0;
  return checked(parent.size, (position, length) => {
    if (position < start || position + length > start + chunk.length) {
      const isNearby = position >= start && position <= start + chunk.length + NEARBY_BYTES;
      // The longer the walk has gone on, the more is read ahead.
      const ahead = isNearby ? Math.min(chunkSize, 4 * chunk.length, parent.size - position) : 0;
      chunk = parent.read(position, Math.max(length, ahead));
      start = position;
    }
    return chunk.subarray(position - start, position - start + length);
  });
}

function checked(size: number, read: Window["read"]): Window {
  return {
    size,
    read(position, length) {
      if (position >= 0 && length >= 0 && position + length <= size) return read(position, length);
      throw new FormatError(`truncated: expected ${length} bytes at offset ${position} of ${size}`);
    },
  };
}
