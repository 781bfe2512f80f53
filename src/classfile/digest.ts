import { FormatError } from "../base/errors.js";
import { constantCount, locateConstants, TAG } from "./constant-pool.js";

import { combineHashes, hashBytes, leadingBytes, mix, SEED, viewOf } from "./hashes.js";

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

const { Utf8, Class, Fieldref, InterfaceMethodref } = TAG;
const PARENTHESIS = 0x28;
const SEMICOLON = 0x3b;
const LETTER_L = 0x4c;
const BRACKET = 0x5b;
const SLASH = 0x2f;
const JAVA = 0x6a617661;
const LANG = 0x6c616e67;

/** Whether four given letters and a slash stand at this offset. */
function isFolder(view: DataView, at: number, letters: number): boolean {
  return view.getInt32(at) === letters && view.getUint8(at + 4) === SLASH;
}

/** The high bit of the word's first byte that is ";" or "<" is the lowest bit set; zero if it has neither. */
function nameEnds(word: number): number {
  const semicolons = word ^ 0x3b3b3b3b;
  const angles = word ^ 0x3c3c3c3c;
  return ((((semicolons - 0x01010101) | 0) & ~semicolons) | (((angles - 0x01010101) | 0) & ~angles)) & 0x80808080;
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
    const view = viewOf(bytes);
    const poolEnd = locateConstants(view, count, offsets);
    // The offset of the constant whose index stands at `at`. A bad index gives 0, where the magic number is no tag.
    const follow = (at: number): number => {
      const index = view.getUint16(at);
      return index < count ? (offsets[index] ?? 0) : 0;
    };
    const hashOf = (at: number): number => this.hashUtf8(view, view.getUint16(at), follow(at));
    this.classNumber++;
    this.recent.fill(0);

    for (let index = 1; index < count; index++) {
      const offset = offsets[index] ?? 0;
      const tag = view.getUint8(offset);
      if (tag === Utf8) this.addClassesInDescriptor(view, offset + 3, offset + 3 + view.getUint16(offset + 1));
      else if (tag === Class) {
        if (!isFolder(view, follow(offset + 1) + 3, JAVA)) this.addOnce(hashOf(offset + 1));
      } else if (tag >= Fieldref && tag <= InterfaceMethodref) {
        const owner = follow(offset + 1);
        const text = follow(owner + 1) + 3;
        if (tag !== InterfaceMethodref && isFolder(view, text, JAVA) && isFolder(view, text + 5, LANG)) continue;
        const nameAndType = follow(offset + 3);
        this.words[this.length++] = combineHashes(
          hashOf(owner + 1),
          combineHashes(hashOf(nameAndType + 1), hashOf(nameAndType + 3)),
        );
      }
    }

    // After the pool: access_flags, this_class, super_class, interfaces_count, interfaces.
    const interfaces = view.getUint16(poolEnd + 6);
    if (poolEnd + 8 + 2 * interfaces > bytes.length) throw new FormatError("truncated after the constant pool");
    for (let number = 0; number <= interfaces; number++) {
      const supertype = follow(poolEnd + (number === 0 ? 4 : 6 + 2 * number));
      if (supertype !== 0 && !isFolder(view, follow(supertype + 1) + 3, JAVA))
        this.words[this.length++] = supertypeHash(hashOf(supertype + 1));
    }
  }

  private hashUtf8(view: DataView, index: number, offset: number): number {
    if (this.hashedIn[index] === this.classNumber) return this.hashes[index] ?? 0;
    if (view.getUint8(offset) !== Utf8) throw new FormatError(`constant ${index} is not text`);
    this.hashedIn[index] = this.classNumber;
    return (this.hashes[index] = hashBytes(view, offset + 3, offset + 3 + view.getUint16(offset + 1)));
  }

  /** Descriptors, generic signatures and array class names all write a class as `Lname;` or `Lname<`. */
  private addClassesInDescriptor(view: DataView, start: number, end: number): void {
    const first = view.getUint8(start);
    if (first !== PARENTHESIS && ((first !== LETTER_L && first !== BRACKET) || view.getUint8(end - 1) !== SEMICOLON))
      return;
    for (let at = start; at < end;) {
      if (view.getUint8(at++) !== LETTER_L) continue;
      const isJava = isFolder(view, at, JAVA);
      for (let hash = SEED; at < end; at += 4) {
        const word = view.getInt32(at, true);
        const ends = nameEnds(word);
        if (ends === 0) hash = mix(hash, word);
        else {
          const length = (31 - Math.clz32(ends & -ends)) >> 3;
          if (!isJava) this.addOnce(mix(hash, leadingBytes(word, length)));
          at += length + 1;
          break;
        }
      }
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
