import { isBadFile } from "../../base/errors.js";
import { DigestWriter } from "../../classfile/digest.js";
import { readPacked, unpack } from "../../sources/zip/unpack.js";
import { readAheadWindow, type Window } from "../../sources/zip/window.js";
import type { ZipAddress, ZipEntry } from "../../sources/zip/zip-store.js";

/** The classes of one zip, as plain data for a thread. */
export interface ZipJob {
  address: ZipAddress;
  /** Offset, compressed size, size and method of each class. */
  packings: Float64Array;
}

/** The digest of each class of one store: class `n` starts at `words[starts[n]]`. */
export interface Digests {
  words: Int32Array;
  starts: Int32Array;
}

let writer: DigestWriter | undefined;

export function packingsOf(entries: ZipEntry[]): Float64Array {
  const packings = new Float64Array(4 * entries.length);
  entries.forEach(({ offset, compressedSize, size, method }, number) => {
    packings[4 * number] = offset;
    packings[4 * number + 1] = compressedSize;
    packings[4 * number + 2] = size;
    packings[4 * number + 3] = method;
  });
  return packings;
}

export function digestZip(zip: Window, packings: Float64Array): Digests {
  const window = readAheadWindow(zip);
  return digestAll(packings.length / 4, (number) => {
    const field = (position: number): number => packings[4 * number + position] ?? 0;
    const packing = { offset: field(0), compressedSize: field(1), size: field(2), method: field(3) };
    return unpack(readPacked(window, packing), packing);
  });
}

/** A class that cannot be read cannot run either, so it calls nobody. */
export function digestAll(count: number, read: (number: number) => Buffer): Digests {
  writer ??= new DigestWriter();
  const starts = new Int32Array(count);
  try {
    for (let number = 0; number < count; number++) {
      let bytes: Buffer | undefined;
      try {
        bytes = read(number);
      } catch (error) {
        if (!isBadFile(error)) throw error;
      }
      starts[number] = writer.add(bytes);
    }
  } catch (error) {
    writer = undefined;
    throw error;
  }
  return { words: writer.take(), starts };
}
