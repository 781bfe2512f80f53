// Hashes narrow a search without decoding a string. They are never the last word on a finding.

export const SEED = 0x811c9dc5 | 0;
export const PRIME = 0x01000193;

/** FNV-1a. */
export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = SEED;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (bytes[at] ?? 0), PRIME);
  return hash;
}

/** Equal to `hashBytes` of the same text in a class file, which spells it in modified UTF-8. */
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

/** A name with a descriptor gives a member's hash; an owner with that, a reference's. */
export function combineHashes(first: number, second: number): number {
  const mixed = Math.imul(first, 0x9e3779b1);
  return ((mixed ^ (mixed >>> 15)) + second) | 0;
}

export function hashMember({ name, descriptor }: { name: string; descriptor: string }): number {
  return combineHashes(hashName(name), hashName(descriptor));
}
