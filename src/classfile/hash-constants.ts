// Hashes are made both by hashes.ts and by assembly/, so this file must be valid AssemblyScript too.

export const SEED = 0x2545f491;
export const HASH_FACTOR = 0x9e3779b1;
export const CHECK_FACTOR = 0x85ebca6b;

/** Combined with a name's hash, each tells one way of naming a class from the others. */
export const SUPERTYPE_SALT = 0x5bd1e995;
export const ANNOTATION_SALT = 0x1b873593;
export const STRING_SALT = 0x27d4eb2f;

/** A name's hash is shifted by this to choose its bit of a row's `javaHigh`; its lowest bits choose that of `javaLow`. */
export const JAVA_HIGH_SHIFT = 27;

/** A member's id is stored as its low word, and a word that has its other bits above this many flags. */
export const FLAG_BITS = 18;
export const FLAG_MASK = (1 << FLAG_BITS) - 1;
