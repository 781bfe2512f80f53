import { triedBefore } from "../../classfile/first-choices.js";
import { hashName } from "../../classfile/hashes.js";
import { usesIn } from "../../classfile/references.js";
import type { Candidate } from "../../index/reference-index.js";
import type { Callers } from "../../jvm/callers.js";
import type { ClassLookup, Copy } from "../../jvm/class-lookup.js";
import { defineClass } from "../../jvm/define.js";
import { linkerOf } from "../../jvm/linker.js";
import type { PathSearch } from "../../jvm/reach/path-search.js";
import { resolveReference } from "../../jvm/resolve.js";
import { isFault } from "../../jvm/type.js";
import { dotted, slashed } from "../../names/convert.js";

/**
 * A jar may have one class for each version of a library, and try them in turn by name. This says whether a class is
 * only ever tried after another of its kind that links.
 */
export function isIdleFallback(lookup: ClassLookup, { references }: Callers, search: PathSearch, copy: Copy): boolean {
  const { table, reader } = lookup.tree;
  const { name, entry, stop } = copy;
  const choosers = references.naming(name);
  if (choosers.length === 0) return false;

  const hash = hashName(name);
  const usesIt = (user: Candidate): boolean =>
    user.entry !== entry && !!table.row(user.entry)?.someReference((owner) => owner === hash);
  const supertypesOf = (one: Copy): string | undefined => table.row(one.entry)?.supertypes.join();
  const takesItsPlace = (text: string): boolean => {
    const other = lookup.find(stop.loader, slashed(text));
    const isOfItsKind = other?.stop.source === stop.source && supertypesOf(other) === supertypesOf(copy);
    return isOfItsKind && other.entry !== entry && links(lookup, other);
  };
  const triesAnotherFirst = (chooser: Candidate): boolean => {
    const uses = reader.parse(chooser.entry, (file) => triedBefore(file, dotted(name))) ?? [];
    return uses.length > 0 && uses.every((tried) => tried.some(takesItsPlace));
  };
  if (!choosers.every(triesAnotherFirst) || references.mentioning(name).some(usesIt)) return false;
  const start = search.startOf(copy);
  return (!start || start.kind === "public-class") && !search.configurationOf(copy);
}

function links(lookup: ClassLookup, copy: Copy): boolean {
  const linker = linkerOf(lookup);
  const uses = defineClass(linker, copy) === "links" ? lookup.tree.reader.parse(copy.entry, usesIn) : undefined;
  return !!uses && !uses.some(({ reference }) => isFault(resolveReference(linker, copy, reference)));
}
