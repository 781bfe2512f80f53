// In AssemblyScript: the screen of ../screen.ts, which works on copies of the class table's blocks.
import { FIELD } from "../../../classfile/row-layout";
import { FIT, FOUND } from "../screen-codes";
import { Class, classFor, declare, fieldOf, knownClass, newClass, remember, sectionOf } from "./classes";
import { fitOf, plainlyLoads } from "./fit";
import { doubtClass, doubtMember } from "./host";
import { allowsClass, allowsMember } from "./references";

export { close, declare, forgetClasses, newClass, setFound } from "./classes";

export function allocate(size: usize): usize {
  return heap.alloc(size);
}

/** For the only class file whose path has this hash. The loader gets it, unless it has another name or is too new. */
export function declareSole(block: usize, row: usize, source: i32, number: i32, hash: u32, maxVersion: u32): void {
  // A class that uses preview features has all bits of its minor version set.
  const version = fieldOf(row, FIELD.version);
  if (fieldOf(row, FIELD.nameHash) !== hash || i32(version) < 0 || (version & 0xffff) > maxVersion) return;
  declare(remember(newClass(FOUND.declared), hash), block, row, source, number);
}

/** Tells the host of each reference that is in doubt. */
export function screen(block: usize, row: usize, source: i32, number: i32): FIT {
  const ownHash = fieldOf(row, FIELD.nameHash);
  const known = knownClass(ownHash);
  const isKnown = !!known && known.found === FOUND.declared && known.number === number && known.source === source;
  const user = known && isKnown ? known : newClass(FOUND.declared);
  if (!isKnown) declare(user, block, row, source, number);
  const fit = fitOf(user);
  if (fit === FIT.unknown) return fit;
  const hasDoubts = screenReferences(user, row, ownHash);
  return hasDoubts && isKnown && fit === FIT.plain && plainlyLoads(user) ? FIT.loads : fit;
}

/** Returns whether any is in doubt. */
function screenReferences(user: Class, row: usize, ownHash: u32): bool {
  const classes = sectionOf(row, FIELD.classes);
  let hasDoubts = false;
  for (let at = sectionOf(row, FIELD.references); at < classes; at += 12) {
    const hash = load<u32>(at);
    if (allowsMember(user, hash === ownHash ? user : classFor(hash, user), at + 4)) continue;
    doubtMember(hash, load<u32>(at, 4), load<u32>(at, 8));
    hasDoubts = true;
  }
  for (let at = classes; at < sectionOf(row, FIELD.strings); at += 8) {
    const hash = load<u32>(at);
    if (hash === ownHash || allowsClass(user, classFor(hash, user), load<u32>(at, 4))) continue;
    doubtClass(hash, load<u32>(at, 4));
    hasDoubts = true;
  }
  return hasDoubts;
}
