import { FormatError } from "../base/errors.js";
import { constantCount, locateConstants, TAG } from "./constant-pool.js";
import { u2At } from "./cursor.js";
import { combineHashes, hashBytes, PRIME, SEED } from "./hashes.js";

/*
 * A digest says whom a class mentions, as a count and then that many hashes: of each class that it names, each
 * member reference, and each direct supertype (salted). It finds the few classes worth parsing among hundreds of
 * thousands; a collision only costs a needless parse.
 *
 * Half of all mentions are of `java.*`, which no other loader may define, so those are left out. Calls to its
 * members stay, outside `java.lang`'s classes: one may reach an implementation that is missing.
 */

export function supertypeHash(nameHash: number): number {
  return combineHashes(nameHash, 0x5bd1e995);
}

const [PARENTHESIS, SEMICOLON, ANGLE, LETTER_L, BRACKET, SLASH] = [0x28, 0x3b, 0x3c, 0x4c, 0x5b, 0x2f];
const [JAVA, LANG] = [0x6a617661, 0x6c616e67];

/** Whether four given letters and a slash stand at this offset. */
function isFolder(bytes: Buffer, at: number, letters: number): boolean {
  return bytes[at + 4] === SLASH && ((u2At(bytes, at) << 16) | u2At(bytes, at + 2)) === letters;
}

/** Appends digests to one growing array. */
export class DigestWriter {
  private words = new Int32Array(1 << 14);
  private length = 0;
  private readonly offsets = new Array<number>(65_537).fill(0);
  /** The hash of each Utf8 constant, valid where `hashedIn` holds the current class's number. */
  private readonly hashes = new Int32Array(65_537);
  private readonly hashedIn = new Int32Array(65_537);
  private classNumber = 0;
  /** A small cache of the hashes written for the current class; a miss only repeats one. */
  private readonly recent = new Int32Array(128);

  /** Returns where the digest starts. A malformed class gets an empty one: the JVM would not run its code. */
  add(bytes: Buffer | undefined): number {
    const start = this.length;
    // No class yields more words than it has bytes.
    this.reserve(1 + (bytes?.length ?? 0));
    this.length++;
    try {
      if (bytes) this.write(bytes);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      this.length = start + 1;
    }
    this.words[start] = this.length - start - 1;
    return start;
  }

  /** Hands over what was written, and starts again. */
  take(): Int32Array {
    const taken = this.words.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  private write(bytes: Buffer): void {
    const { offsets } = this;
    const count = constantCount(bytes);
    const poolEnd = locateConstants(bytes, count, offsets);
    const offsetOf = (index: number): number => (index < count ? (offsets[index] ?? 0) : 0);
    this.classNumber++;
    this.recent.fill(0);

    for (let index = 1; index < count; index++) {
      const offset = offsets[index] ?? 0;
      const tag = bytes[offset] ?? 0;
      if (tag === TAG.Utf8) this.addClassesInDescriptor(bytes, offset + 3, offset + 3 + u2At(bytes, offset + 1));
      else if (tag === TAG.Class) {
        const name = u2At(bytes, offset + 1);
        if (!isFolder(bytes, offsetOf(name) + 3, JAVA)) this.addOnce(this.hashUtf8(bytes, name, count));
      } else if (tag >= TAG.Fieldref && tag <= TAG.InterfaceMethodref) {
        const owner = u2At(bytes, offsetOf(u2At(bytes, offset + 1)) + 1);
        const text = offsetOf(owner) + 3;
        if (tag !== TAG.InterfaceMethodref && isFolder(bytes, text, JAVA) && isFolder(bytes, text + 5, LANG)) continue;
        const nameAndType = offsetOf(u2At(bytes, offset + 3));
        const name = this.hashUtf8(bytes, u2At(bytes, nameAndType + 1), count);
        const member = combineHashes(name, this.hashUtf8(bytes, u2At(bytes, nameAndType + 3), count));
        this.words[this.length++] = combineHashes(this.hashUtf8(bytes, owner, count), member);
      }
    }

    // After the pool: access_flags, this_class, super_class, interfaces_count, interfaces.
    const interfaces = u2At(bytes, poolEnd + 6);
    if (poolEnd + 8 + 2 * interfaces > bytes.length) throw new FormatError("truncated after the constant pool");
    for (let number = 0; number <= interfaces; number++) {
      const constant = u2At(bytes, poolEnd + (number === 0 ? 4 : 6 + 2 * number));
      const name = u2At(bytes, offsetOf(constant) + 1);
      if (constant === 0 || isFolder(bytes, offsetOf(name) + 3, JAVA)) continue;
      this.words[this.length++] = supertypeHash(this.hashUtf8(bytes, name, count));
    }
  }

  private hashUtf8(bytes: Buffer, index: number, count: number): number {
    if (this.hashedIn[index] === this.classNumber) return this.hashes[index] ?? 0;
    const offset = index < count ? (this.offsets[index] ?? 0) : 0;
    if (bytes[offset] !== TAG.Utf8) throw new FormatError(`constant ${index} is not text`);
    this.hashedIn[index] = this.classNumber;
    return (this.hashes[index] = hashBytes(bytes, offset + 3, offset + 3 + u2At(bytes, offset + 1)));
  }

  /** Descriptors, generic signatures and array class names all write a class as `Lname;` or `Lname<`. */
  private addClassesInDescriptor(bytes: Buffer, start: number, end: number): void {
    const first = bytes[start];
    if (first !== PARENTHESIS && ((first !== LETTER_L && first !== BRACKET) || bytes[end - 1] !== SEMICOLON)) return;
    for (let at = start; at < end; at++) {
      if (bytes[at] !== LETTER_L) continue;
      const isJava = isFolder(bytes, ++at, JAVA);
      let hash = SEED;
      for (; at < end; at++) {
        const byte = bytes[at] ?? 0;
        if (byte === SEMICOLON || byte === ANGLE) break;
        hash = Math.imul(hash ^ byte, PRIME);
      }
      if (!isJava) this.addOnce(hash);
    }
  }

  private addOnce(hash: number): void {
    const slot = hash >>> 25;
    if (this.recent[slot] === hash) return;
    this.recent[slot] = hash;
    this.words[this.length++] = hash;
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.words.length) return;
    const grown = new Int32Array(Math.max(this.length + extra, 2 * this.words.length));
    grown.set(this.words.subarray(0, this.length));
    this.words = grown;
  }
}
