import { referencesFromRow, usesIn, type Use } from "../../classfile/references.js";
import type { Candidate } from "../../index/reference-index.js";
import type { Callers } from "../../jvm/callers.js";
import type { ClassLookup, Copy } from "../../jvm/class-lookup.js";
import { defineClass } from "../../jvm/define.js";
import { canUseOwn } from "../../jvm/plain-use.js";
import { resolveReference } from "../../jvm/resolve.js";
import type { Breakage } from "../model/breakage.js";
import type { Check } from "../model/check.js";
import type { Usage } from "../model/usage.js";
import { brokenAssignments } from "./broken-assignments.js";
import { CauseFinder, toBreakage } from "./cause-finder.js";
import { lostServices } from "./lost-services.js";
import { searchFor } from "./reach.js";
import { SelectionFinder } from "./selection-finder.js";
import { findSuspects } from "./suspect-finder.js";
import type { Suspects } from "./suspects.js";

/** References that fail against the copy that wins, and would link against a hidden one. */
export const brokenReferences: Check = {
  reads: "callers",
  *find(lookup, { duplicates, usage }) {
    if (!usage || duplicates.length === 0) return;
    const { callers } = usage;
    const suspects = findSuspects(lookup, duplicates, callers.references);
    const causes = CauseFinder.of(lookup);
    const unloadable = yield* unloadableClasses(callers, causes, suspects);
    for (const { caller, fault } of unloadable)
      if (fault.cause !== "loader-constraint") suspects.addUnloadable(caller.name);

    const failingOwners = new Set<string>();
    yield* failingUses(callers, causes, suspects, failingOwners);
    for (const breakage of unloadable) {
      // A duplicate that cannot load is told by its callers, unless it is also loaded by name.
      const { caller, fault, duplicate } = breakage;
      const isTold = caller.name === duplicate && failingOwners.has(`${fault.cause} ${caller.name}`);
      if (!isTold || searchFor(usage, lookup, breakage).startOf(caller)) yield breakage;
    }

    yield* brokenAssignments(callers, causes, suspects);
    yield* lostServices(callers, causes, suspects);
    yield* failingSelections(usage, causes, suspects);
  },
};

function* unloadableClasses(
  callers: Callers,
  causes: CauseFinder,
  suspects: Suspects,
): Generator<undefined, Breakage[]> {
  const { lookup } = causes;
  const unloadable: Breakage[] = [];
  for (const candidate of suspects.subclasses.values()) {
    for (const copy of callers.contending(lookup, candidate)) {
      const breakage = inDefinition(causes, copy);
      if (breakage && !callers.isOrphan(lookup, copy)) unloadable.push(breakage);
    }
    yield;
  }
  return unloadable;
}

/** Adds the cause and the owner of each failing reference to `failingOwners`. */
function* failingUses(
  callers: Callers,
  causes: CauseFinder,
  suspects: Suspects,
  failingOwners: Set<string>,
): Generator<Breakage | undefined> {
  const { lookup } = causes;
  const isFailing = (caller: Copy): boolean => mayFail(causes, caller, suspects) && !callers.isOrphan(lookup, caller);
  const breakagesOf = (caller: Copy, { reference, methods }: Use): Breakage[] => {
    const blame = causes.blame([caller], (linker) => resolveReference(linker, caller, reference));
    if (blame) failingOwners.add(`${blame.fault.cause} ${reference.owner}`);
    return blame ? methods.map((method) => toBreakage(blame, caller, method, reference.kind)) : [];
  };
  for (const candidate of suspects.callers.values()) {
    const copies = callers.contending(lookup, candidate).filter(isFailing);
    const uses = copies.length > 0 ? suspectUses(lookup, candidate, suspects) : [];
    for (const caller of copies) for (const use of uses) yield* breakagesOf(caller, use);
    yield;
  }
}

function* failingSelections(usage: Usage, causes: CauseFinder, suspects: Suspects): Generator<Breakage | undefined> {
  const selections = new SelectionFinder(usage, causes);
  for (const candidate of suspects.receivers.values()) {
    for (const receiver of usage.callers.contending(causes.lookup, candidate))
      yield* selections.find(receiver, candidate.methods);
    yield;
  }
}

/** From the class table alone. Nine suspects in ten link, and their class files are not read again. */
function mayFail(causes: CauseFinder, caller: Copy, suspects: Suspects): boolean {
  if (suspects.needsText(caller.entry)) return true;
  const row = causes.lookup.tree.table.row(caller.entry);
  return !!row?.someReference((ownerHash, member, uses) => {
    for (const owner of suspects.ownersOf(ownerHash, member)) {
      if (member !== undefined && owner === caller.name && canUseOwn(row, member, uses)) continue;
      for (const reference of referencesFromRow(owner, member, uses))
        if (causes.blame([caller], (linker) => resolveReference(linker, caller, reference))) return true;
    }
    return false;
  });
}

function suspectUses({ tree }: ClassLookup, { entry }: Candidate, suspects: Suspects): Use[] {
  const uses = tree.reader.parse(entry, (file) => {
    const direct = usesIn(file, suspects.filterFor(entry));
    const castsToSplit = direct.some(
      ({ reference }) => reference.kind === "checkcast" && suspects.isSplit(reference.owner),
    );
    return castsToSplit ? [...direct, ...castUses(usesIn(file), suspects)] : direct;
  });
  return uses ?? [];
}

function inDefinition(causes: CauseFinder, copy: Copy): Breakage | undefined {
  // Looked up again, because the cure may be another copy of the class itself.
  const blame = causes.blame([copy], (linker) => defineClass(linker, linker.find(copy.stop.loader, copy.name) ?? copy));
  return blame && toBreakage(blame, copy, undefined, "define");
}

/** For each method that casts to a class defined twice: what it calls or reads, since that may be what it casts. */
function castUses(uses: Use[], suspects: Suspects): Use[] {
  const casts = uses.filter(({ reference }) => reference.kind === "checkcast" && suspects.isSplit(reference.owner));
  return uses.flatMap(({ reference, methods }) => {
    if (!reference.member?.text?.descriptor.endsWith(";") || reference.kind.startsWith("put")) return [];
    return methods.flatMap((method) => {
      const isSame = ({ name, descriptor }: typeof method): boolean =>
        name === method.name && descriptor === method.descriptor;
      const own = casts.filter((cast) => cast.methods.some(isSame)).map((cast) => cast.reference.owner);
      return own.length > 0 ? [{ reference: { ...reference, casts: own }, methods: [method] }] : [];
    });
  });
}
