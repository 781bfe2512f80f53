// What is above a class.
import { FOUND, JDK } from "../screen-codes";
import { Class, isInterface, supertypeOf } from "./classes";
import { readFromJdk } from "./host";

// Past this many, a class is left to the linker.
const MAX_ANCESTORS = 500;
const UNASKED: u8 = 0;
const NO: u8 = 1;
const YES: u8 = 2;

/** Room for two lists of ancestors, each ended by null. */
export const ANCESTORS = memory.data(4 * (MAX_ANCESTORS + 1), 4);
export const OTHER_ANCESTORS = memory.data(4 * (MAX_ANCESTORS + 1), 4);

let walk: u32 = 0;

/** Whether all its supertypes are in its own jar or in the JDK. */
export function isSelfContained(type: Class, depth: i32): bool {
  if (type.containment !== UNASKED || depth > MAX_ANCESTORS) return type.containment === YES;
  // A hierarchy that loops comes back here, and ends.
  type.containment = NO;
  for (let place: u32 = 0; place < type.supertypeCount; place++) {
    const above = supertypeOf(type, place);
    const isDeclared = above.found === FOUND.declared;
    if (above.found === FOUND.inJdk || (isDeclared && above.source === JDK)) continue;
    if (!isDeclared || above.source !== type.source || !isSelfContained(above, depth + 1)) return false;
  }
  type.containment = YES;
  return true;
}

/** Whether every class above it is declared, and is an interface just where one is expected. */
export function hasKnownAncestry(type: Class, depth: i32): bool {
  if (type.ancestry !== UNASKED || depth > MAX_ANCESTORS) return type.ancestry === YES;
  type.ancestry = NO;
  for (let place: u32 = 0; place < type.supertypeCount; place++) {
    const above = supertypeOf(type, place);
    if (above.found === FOUND.inJdk) readFromJdk(changetype<usize>(above), above.hash, type.number);
    if (above.found !== FOUND.declared || isInterface(above) === (place === 0 && type.hasSuperclass)) return false;
    if (!hasKnownAncestry(above, depth + 1)) return false;
  }
  type.ancestry = YES;
  return true;
}

/** Lists the class and those above it, each once, nearest first. False if they are not all known, or too many. */
export function listAncestors(type: Class, list: usize): bool {
  if (!hasKnownAncestry(type, 0)) return false;
  type.walk = ++walk;
  store<Class>(list, type);
  let end = list + 4;
  for (let item = list; item < end; item += 4) {
    const below = load<Class>(item);
    for (let place: u32 = 0; place < below.supertypeCount; place++) {
      const above = supertypeOf(below, place);
      if (wasListed(above)) continue;
      if (end === list + 4 * MAX_ANCESTORS) return false;
      above.walk = walk;
      store<Class>(end, above);
      end += 4;
    }
  }
  store<usize>(end, 0);
  return true;
}

/** Whether the latest list has it. */
export function wasListed(type: Class): bool {
  return type.walk === walk;
}

export function isListEnd(item: usize): bool {
  return load<usize>(item) === 0;
}
