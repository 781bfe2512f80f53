import { SEED } from "./hash-constants.js";
import { leadingBytes, mix } from "./hashes.js";

const PARENTHESIS = 0x28;
const SEMICOLON = 0x3b;
const LETTER_L = 0x4c;
const BRACKET = 0x5b;

/** The high bit of the word's first byte that is ";" or "<" is the lowest bit set; zero if it has neither. */
function nameEnds(word: number): number {
  const semicolons = word ^ 0x3b3b3b3b;
  const angles = word ^ 0x3c3c3c3c;
  return ((((semicolons - 0x01010101) | 0) & ~semicolons) | (((angles - 0x01010101) | 0) & ~angles)) & 0x80808080;
}

/** Tests the hash of each class that a descriptor names. */
export function someMention(view: DataView, start: number, end: number, test: (hash: number) => boolean): boolean {
  const first = view.getUint8(start);
  if (first !== PARENTHESIS && ((first !== LETTER_L && first !== BRACKET) || view.getUint8(end - 1) !== SEMICOLON))
    return false;
  for (let at = start; at < end;) {
    if (view.getUint8(at++) !== LETTER_L) continue;
    for (let hash = SEED; at < end; at += 4) {
      const word = view.getInt32(at, true);
      const ends = nameEnds(word);
      if (ends === 0) hash = mix(hash, word);
      else {
        const length = (31 - Math.clz32(ends & -ends)) >> 3;
        if (test(mix(hash, leadingBytes(word, length)))) return true;
        at += length + 1;
        break;
      }
    }
  }
  return false;
}
