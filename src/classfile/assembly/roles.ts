// The row's "roles" section.
import { ANNOTATION_SALT, SUPERTYPE_SALT } from "../hash-constants";
import { combineHashes, hashIn, hashText } from "./hashes";
import { addressOf, hashesOf, isInJava, lengthOf, nameOf, textOf, UTF8 } from "./pool";
import { annotations, annotationsEnd } from "./structure";
import { output, u1, u2, write, writeFrom } from "./words";

const MAX_DEPTH = 64;
const ENUM: u32 = 0x65;
const NESTED: u32 = 0x40;
const ARRAY: u32 = 0x5b;

/** `superclass` is where its index stands, before the interfaces. */
export function writeRoles(superclass: u32): void {
  writeSupertype(u2(superclass));
  for (let item: u32 = 1; item <= u2(superclass + 2); item++) writeSupertype(u2(superclass + 2 + 2 * item));
  const start = output;
  // The JVM reads annotations only when asked, so a broken one does not stop the class from loading.
  if (annotations !== 0 && !writeAnnotations()) writeFrom(start);
}

function writeSupertype(index: u32): void {
  if (index === 0 || isInJava(textOf(nameOf(index)))) return;
  write(combineHashes(hashIn(hashesOf(nameOf(index))), SUPERTYPE_SALT));
}

/** A RuntimeVisibleAnnotations attribute (JVMS 4.7.16). False if it is broken. */
function writeAnnotations(): bool {
  let at = annotations + 2;
  for (let left = u2(annotations); left > 0; left--) {
    const type = addressOf(u2(at));
    at = endOfPairs(at + 2, 0);
    if (at > annotationsEnd || u1(type) !== UTF8) return false;
    // Its type is a descriptor, `Lname;`.
    const name = type + 4;
    write(combineHashes(hashText(name, max(name, name + lengthOf(type + 3) - 2)), ANNOTATION_SALT));
  }
  return true;
}

/** These two give an address past the attribute's end for what is broken. */
function endOfPairs(start: u32, depth: i32): u32 {
  let at = start + 2;
  for (let left = u2(start); left > 0 && at <= annotationsEnd; left--) at = endOfValue(at + 2, depth + 1);
  return at;
}

function endOfValue(start: u32, depth: i32): u32 {
  let at = start + 3;
  if (depth > MAX_DEPTH || at > annotationsEnd) return annotationsEnd + 1;
  const tag = u1(start);
  if (tag === ENUM) return at + 2;
  if (tag === NESTED) return endOfPairs(at, depth);
  for (let left = tag === ARRAY ? u2(start + 1) : 0; left > 0 && at <= annotationsEnd; left--)
    at = endOfValue(at, depth + 1);
  return at;
}
