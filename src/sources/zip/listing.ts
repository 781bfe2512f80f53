import type { FileStamp } from "../file-pool.js";
import { readDirectory, type EntryVisitor } from "./read-directory.js";
import type { Window } from "./window.js";

/** A zip's directory in a form that passes cheaply between threads. */
export interface Listing {
  stamp: FileStamp;
  /** All names, end to end. */
  names: string;
  /** For each entry: the end of its name, CRC, offset, compressed size, size and method. */
  numbers: Float64Array;
}

const FIELDS = 6;

export function listingOf(window: Window, stamp: FileStamp): Listing {
  const [names, numbers]: [string[], number[]] = [[], []];
  let end = 0;
  readDirectory(window, stamp.path, (name, crc, { offset, compressedSize, size, method }) => {
    names.push(name);
    numbers.push((end += name.length), crc, offset, compressedSize, size, method);
  });
  return { stamp, names: names.join(""), numbers: new Float64Array(numbers) };
}

export function replay({ names, numbers }: Listing, visit: EntryVisitor): void {
  // A number from a Float64Array would be boxed in every entry that keeps it, unless it is made an integer again.
  const field = (position: number): number => {
    const value = numbers[position] ?? 0;
    return value < 2 ** 31 ? value | 0 : value;
  };
  for (let at = 0, start = 0; at < numbers.length; at += FIELDS) {
    const packing = {
      offset: field(at + 2),
      compressedSize: field(at + 3),
      size: field(at + 4),
      method: field(at + 5),
    };
    visit(names.slice(start, (start = field(at))), field(at + 1), packing);
  }
}
