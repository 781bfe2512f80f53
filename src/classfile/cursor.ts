import { FormatError } from "../base/errors.js";

/** Reads big-endian values in order. Reading past `end` is a `FormatError`. */
export class Cursor {
  constructor(
    readonly bytes: Buffer,
    public position: number,
    readonly end = bytes.length,
  ) {}

  /** Moves on, and returns where it was. */
  skip(length: number): number {
    const start = this.position;
    if (length < 0 || start + length > this.end) throw truncated(length, start, this.end);
    this.position += length;
    return start;
  }

  u1(): number {
    return this.bytes[this.skip(1)] ?? 0;
  }

  u2(): number {
    return u2At(this.bytes, this.skip(2));
  }

  s4(): number {
    return (this.u2() << 16) | this.u2();
  }

  /** A two-byte count, then that many items. */
  list<T>(readItem: () => T): T[] {
    const items: T[] = [];
    for (let count = this.u2(); count > 0; count--) items.push(readItem());
    return items;
  }
}

export function truncated(length: number, offset: number, end: number): FormatError {
  return new FormatError(`truncated: expected ${length} bytes at offset ${offset}, found ${end - offset}`);
}

export function u2At(bytes: Uint8Array, offset: number): number {
  return ((bytes[offset] ?? 0) << 8) | (bytes[offset + 1] ?? 0);
}
