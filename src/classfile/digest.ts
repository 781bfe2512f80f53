import { FormatError } from "../base/errors.js";
import { constantCount, locateConstants, TAG } from "./constant-pool.js";
import { u2At } from "./cursor.js";

/*
 * A digest says whom a class mentions, as hashes, without decoding one string. It finds the few classes worth
 * parsing among hundreds of thousands; a collision only costs a needless parse.
 *
 * Layout: [supertype count, class count, member count, ...supertypes, ...classes, ...(owner, member) pairs]
 */
export const DIGEST_HEADER = 3;

const SEED = 0x811c9dc5 | 0;
const PRIME = 0x01000193;
const [PARENTHESIS, SEMICOLON, ANGLE, LETTER_L, BRACKET] = [0x28, 0x3b, 0x3c, 0x4c, 0x5b];

/** FNV-1a over the text's modified UTF-8, so that it equals the hash of the same text in a class file. */
export function hashName(text: string): number {
  let hash = SEED;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 0x7ff) {
      hash = Math.imul(hash ^ (0xe0 | (unit >> 12)), PRIME);
      hash = Math.imul(hash ^ (0x80 | ((unit >> 6) & 0x3f)), PRIME);
    } else if (unit > 0x7f || unit === 0) hash = Math.imul(hash ^ (0xc0 | (unit >> 6)), PRIME);
    hash = Math.imul(hash ^ (unit > 0x7f || unit === 0 ? 0x80 | (unit & 0x3f) : unit), PRIME);
  }
  return hash;
}

/** A member is hashed by name alone: descriptors are most of a pool's bytes, and overloads are few. */
export const hashMember = hashName;

/** Appends digests to one growing array. */
export class DigestWriter {
  private words = new Int32Array(1 << 16);
  private length = 0;
  private readonly offsets = new Int32Array(65_537);
  private readonly classHashes = new Int32Array(65_537);
  /** A small cache of the hashes written for the current class; a miss only repeats one. */
  private readonly recent = new Int32Array(256);

  /** Returns where the digest starts. A malformed class gets an empty one: the JVM would not run its code. */
  add(bytes: Buffer | undefined): number {
    const start = this.length;
    // No class yields more words than it has bytes.
    this.reserve(DIGEST_HEADER + (bytes?.length ?? 0));
    try {
      if (bytes) this.write(bytes);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      this.length = start;
    }
    if (this.length === start) this.words.fill(0, start, (this.length += DIGEST_HEADER));
    return start;
  }

  /** Hands over what was written, and starts again. */
  take(): Int32Array {
    const taken = this.words.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  private write(bytes: Buffer): void {
    const { offsets, classHashes, words } = this;
    const count = constantCount(bytes);
    const poolEnd = locateConstants(bytes, count, offsets);
    const start = this.length;
    // After the pool: access_flags, this_class, super_class, interfaces_count, interfaces.
    const supertypes = 1 + u2At(bytes, poolEnd + 6);
    if (poolEnd + 6 + 2 * supertypes > bytes.length) throw new FormatError("truncated after the constant pool");
    const classesStart = (this.length = start + DIGEST_HEADER + supertypes);

    this.recent.fill(0);
    for (let index = 1; index < count; index++) {
      const offset = offsets[index] ?? 0;
      const tag = bytes[offset];
      if (tag === TAG.Class) {
        const hash = this.hashUtf8(bytes, u2At(bytes, offset + 1), count);
        classHashes[index] = hash;
        this.addClass(hash);
      } else if (tag === TAG.Utf8) this.addClassesInDescriptor(bytes, offset + 3, offset + 3 + u2At(bytes, offset + 1));
    }
    for (let number = 0; number < supertypes; number++) {
      words[start + DIGEST_HEADER + number] = classHashes[u2At(bytes, poolEnd + (number ? 6 + 2 * number : 4))] ?? 0;
    }

    const membersStart = this.length;
    for (let index = 1; index < count; index++) {
      const offset = offsets[index] ?? 0;
      const tag = bytes[offset] ?? 0;
      if (tag < TAG.Fieldref || tag > TAG.InterfaceMethodref) continue;
      const nameAndType = offsets[u2At(bytes, offset + 3)] ?? 0;
      words[this.length++] = classHashes[u2At(bytes, offset + 1)] ?? 0;
      words[this.length++] = this.hashUtf8(bytes, u2At(bytes, nameAndType + 1), count);
    }
    words[start] = supertypes;
    words[start + 1] = membersStart - classesStart;
    words[start + 2] = (this.length - membersStart) / 2;
  }

  private hashUtf8(bytes: Buffer, index: number, count: number): number {
    const offset = index < count ? (this.offsets[index] ?? 0) : 0;
    if (bytes[offset] !== TAG.Utf8) throw new FormatError(`constant ${index} is not text`);
    let hash = SEED;
    for (let at = offset + 3, end = at + u2At(bytes, offset + 1); at < end; at++) {
      hash = Math.imul(hash ^ (bytes[at] ?? 0), PRIME);
    }
    return hash;
  }

  /** Descriptors, generic signatures and array class names all write a class as `Lname;` or `Lname<`. */
  private addClassesInDescriptor(bytes: Buffer, start: number, end: number): void {
    const first = bytes[start];
    if (first !== PARENTHESIS && ((first !== LETTER_L && first !== BRACKET) || bytes[end - 1] !== SEMICOLON)) return;
    for (let at = start; at < end; at++) {
      if (bytes[at] !== LETTER_L) continue;
      let hash = SEED;
      for (at++; at < end; at++) {
        const byte = bytes[at] ?? 0;
        if (byte === SEMICOLON || byte === ANGLE) break;
        hash = Math.imul(hash ^ byte, PRIME);
      }
      this.addClass(hash);
    }
  }

  private addClass(hash: number): void {
    if (this.recent[hash & 255] === hash) return;
    this.recent[hash & 255] = hash;
    this.words[this.length++] = hash;
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.words.length) return;
    const grown = new Int32Array(Math.max(this.length + extra, 2 * this.words.length));
    grown.set(this.words.subarray(0, this.length));
    this.words = grown;
  }
}
