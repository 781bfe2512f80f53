import type { Candidate, ReferenceIndex } from "../../index/reference-index.js";
import type { ClassLookup, Copy } from "../../jvm/class-lookup.js";
import { distinctCopies } from "../../jvm/distinct-copies.js";
import { isHarmless } from "../../result/severity.js";
import { jarFacts } from "../../sources/jar-facts.js";
import { isSplit } from "../duplicates/find-duplicates.js";
import type { ComparedDuplicate } from "../model/duplicate.js";
import { deltaBetween, mergeDeltas, type ApiDelta } from "./api-delta.js";
import { mayMissClass } from "./missing-classes.js";
import { Suspects } from "./suspects.js";

/** Whether any caller could tell which copy loads by an error. */
export function mayBreak(lookup: ClassLookup, duplicate: ComparedDuplicate): boolean {
  const { comparison, view, name } = duplicate;
  return (
    isSplit(lookup, duplicate) ||
    deltasOf(lookup, duplicate).length > 0 ||
    (!isHarmless(comparison) && lookup.contenders(view, name).some((winner) => mayMissClass(lookup, winner, duplicate)))
  );
}

/** Who might notice these duplicates, in the tree as it is or after an edit. */
export function findSuspects(
  lookup: ClassLookup,
  duplicates: Iterable<ComparedDuplicate>,
  references: ReferenceIndex,
): Suspects {
  const copiesOf = (name: string): Candidate[] => lookup.index.entriesOf(name).map((entry) => ({ name, entry }));
  const suspects = new Suspects(references, copiesOf);
  for (const duplicate of duplicates) {
    const deltas = deltasOf(lookup, duplicate);
    if (deltas.length > 0) suspects.addDelta(duplicate.name, mergeDeltas(deltas));
    if (isSplit(lookup, duplicate)) suspects.addSplit(duplicate.name);
  }
  return suspects;
}

/**
 * Covers every pair of a possible winner and another copy, in linear time: what one copy lacks of another, either it
 * lacks of the first or the first lacks of that other.
 */
export function deltasOf(lookup: ClassLookup, { view, name, copies, comparison }: ComparedDuplicate): ApiDelta[] {
  if (isHarmless(comparison) && !copies.some(({ entry }) => jarFacts(entry.store).fault)) return [];
  const [first, ...rivals] = distinctCopies(lookup.contenders(view, name));
  if (!first) return [];
  const deltas: ApiDelta[] = [];
  const add = (winner: Copy, hidden: Copy): void => {
    const delta = winner.entry === hidden.entry ? undefined : deltaBetween(lookup, winner, hidden);
    if (delta) deltas.push(delta);
  };
  for (const hidden of distinctCopies(copies)) add(first, hidden);
  for (const rival of rivals) add(rival, first);
  return deltas;
}
