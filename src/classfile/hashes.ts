// Hashes narrow a search without decoding a string. They are never the last word on a finding.

// Text is hashed four bytes at a time, little-endian, the last word filled with zeros: in JavaScript a step costs
// the same for a word as for a byte, and a large scan hashes a gigabyte.

export const SEED = 0x2545f491;

export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b) ^ (product >>> 13);
}

/** The first `count` bytes of a word, for a count from 0 to 3. */
export function leadingBytes(word: number, count: number): number {
  return word & ((1 << (8 * count)) - 1);
}

/** Four bytes must be readable after `end`, as they are after any constant. */
export function hashBytes(view: DataView, start: number, end: number): number {
  let hash = SEED;
  let at = start;
  for (; at + 4 <= end; at += 4) hash = mix(hash, view.getInt32(at, true));
  return mix(hash, leadingBytes(view.getInt32(at, true), end - at));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

// The longest text that a class file can hold, at three bytes a character, and a word to spare.
const scratch = Buffer.allocUnsafeSlow(3 * 65_535 + 4);
const scratchView = viewOf(scratch);

/** Equal to `hashBytes` of the same text in a class file. */
export function hashName(text: string): number {
  const length = scratch.write(text, 0, scratch.length - 4);
  const isAscii = length === text.length && !text.includes("\0");
  return hashBytes(scratchView, 0, isAscii ? length : writeModifiedUtf8(text.slice(0, 65_535)));
}

/** JVMS 4.4.7. */
function writeModifiedUtf8(text: string): number {
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 0x7ff) {
      scratch[length++] = 0xe0 | (unit >> 12);
      scratch[length++] = 0x80 | ((unit >> 6) & 0x3f);
    } else if (unit > 0x7f || unit === 0) scratch[length++] = 0xc0 | (unit >> 6);
    scratch[length++] = unit > 0x7f || unit === 0 ? 0x80 | (unit & 0x3f) : unit;
  }
  return length;
}

/** A name with a descriptor gives a member's hash; an owner with that, a reference's. */
export function combineHashes(first: number, second: number): number {
  const mixed = Math.imul(first, 0x9e3779b1);
  return ((mixed ^ (mixed >>> 15)) + second) | 0;
}

export function hashMember({ name, descriptor }: { name: string; descriptor: string }): number {
  return combineHashes(hashName(name), hashName(descriptor));
}
