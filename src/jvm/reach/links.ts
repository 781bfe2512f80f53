import { hashName } from "../../classfile/hashes.js";
import type { IndexedTree } from "../../index/indexed-tree.js";
import type { Candidate, ReferenceIndex } from "../../index/reference-index.js";
import type { Copy } from "../class-lookup.js";

// One class leads to another if it names it: in code, as a supertype, in a descriptor or annotation, or in a string.

/** Visits the names that a class leads to, of classes on some classpath. `asked` marks the names to leave out, and gains these. */
export function forEachLink(
  { classes, table, reader }: IndexedTree,
  { entry }: Copy,
  asked: Uint8Array,
  visit: (name: string) => void,
): void {
  const row = table.passingRow(entry);
  row?.forEachMention((hash, isString) => {
    const number = classes.firstWith(hash);
    if (number < 0 || asked[number] === 1) return;
    const names = classes.namesWith(hash);
    for (const name of names) {
      const isMeant = isString ? row.hasString(name) : names.length === 1 || reader.hasName(entry, name);
      if (!isMeant) continue;
      if (names.length === 1) asked[number] = 1;
      visit(name);
    }
  });
}

/** The class files that lead to this name. Each is looked at only when it is asked for, as a search often ends early. */
export function* linksTo(
  { classes, reader }: IndexedTree,
  references: ReferenceIndex,
  name: string,
): Generator<Candidate> {
  const hash = hashName(name);
  const isAmbiguous = classes.namesWith(hash).length > 1;
  for (const number of references.numbersMentioning(hash)) {
    const candidate = references.candidateOf(number);
    if (!isAmbiguous || reader.hasName(candidate.entry, name)) yield candidate;
  }
  yield* references.naming(name);
}
