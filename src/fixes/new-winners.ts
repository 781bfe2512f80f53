import { getOrCreate } from "../base/collections.js";
import type { Usage } from "../checks/model/usage.js";
import { memberKey } from "../classfile/class-file.js";
import { catches } from "../classfile/handlers.js";
import { hashName, memberId } from "../classfile/hashes.js";
import { referencesFromRow, usesIn, type CallingMethod, type Reference } from "../classfile/references.js";
import type { Source } from "../classpath/source.js";
import type { ClassLookup, Copy } from "../jvm/class-lookup.js";
import { verifyClass } from "../jvm/assign.js";
import { defineClass } from "../jvm/define.js";
import { linkerOf } from "../jvm/linker.js";
import { canUseOwn } from "../jvm/plain-use.js";
import { forEachLink } from "../jvm/reach/links.js";
import { resolveReference } from "../jvm/resolve.js";
import { isFault, type Fault } from "../jvm/type.js";
import type { Loader } from "../loaders/loader.js";
import { dotted } from "../names/convert.js";
import type { Entry } from "../sources/store.js";
import { NewlyCalled } from "./newly-called.js";
import { neededBy, type Effects, type Search } from "./model/objection.js";

/** A copy that loads after an edit, in the place of another. */
export interface NewWinner {
  copy: Copy;
  old: Copy;
}

/** Code that an edit brings out of hiding may not fit its surroundings: the new winners, and what only they lead to. */
export function* newCode(usage: Usage, before: ClassLookup, after: ClassLookup, winners: NewWinner[]): Search<Effects> {
  const effects: Effects = { objections: [], leaves: [] };
  const { reachability, callers } = usage;
  const search = reachability.search(after, []);
  const asked = new Map<Loader, Uint8Array>();
  const met = new Set<Entry>(winners.map(({ copy }) => copy.entry));
  // A method that failed before is no objection by itself, but a new call of it is.
  const sound = new Set<Entry>();
  const queue: { copy: Copy; old?: Copy; needed: Source }[] = winners.map((one) => ({
    ...one,
    needed: one.old.stop.source,
  }));
  /** True if it is an objection. */
  const file = (copy: Copy, needed: Source, fault: Fault, wasIdle: boolean): boolean => {
    if (callers.isOrphan(after, copy)) return false;
    const path = search.pathTo(copy);
    const absent = fault.cause === "missing-class" ? dotted(fault.target) : undefined;
    const objection = { needed, by: copy.stop.source, caller: dotted(copy.name), needs: neededBy(fault), path, absent };
    // A class that is only named in a string is one that the library tries, to see whether its needs are there.
    const isTried =
      wasIdle &&
      absent !== undefined &&
      !!path?.previous &&
      !after.tree.table.mentions(path.previous.copy.entry, hashName(copy.name));
    (path ? effects.objections : effects.leaves).push(isTried ? { ...objection, byName: "string" } : objection);
    return !!path && !isTried;
  };
  for (const { copy, old, needed } of queue) {
    const { loader, source } = copy.stop;
    const isSuspect = mayFail(after, copy) || verifyClass(linkerOf(after), copy).length > 0;
    if (!isSuspect) sound.add(copy.entry);
    const [fault] = isSuspect ? newFaults(usage, before, after, copy, old) : [];
    if (fault && file(copy, needed, fault, !old)) return effects;
    // Where we do not know the user's code, what only this source has is taken to have been idle until now.
    const wasIdle = (other: Copy): boolean =>
      reachability.entries.isKnown(source)
        ? !reachability.reached.stepOf(other) &&
          after.original.contenders(loader, other.name).every((one) => !reachability.reached.stepOf(one))
        : other.stop.source === source && !after.index.shared.has(other.name);
    const askedHere = getOrCreate(asked, loader, () => new Uint8Array(after.index.size));
    forEachLink(after.tree, copy, askedHere, (name) => {
      for (const other of after.contenders(loader, name))
        if (other.stop.loader.checked && wasIdle(other) && met.size < met.add(other.entry).size)
          queue.push({ copy: other, needed });
    });
    if (after.tree.openFiles.control.isDue) yield;
  }
  const calls = new NewlyCalled(after, (entry) => sound.has(entry));
  for (const { copy, old, needed } of queue) {
    const fault = calls.faultOf(copy, old);
    if (fault && !isOptional(usage, before, fault) && file(copy, needed, fault, !old)) break;
    if (after.tree.openFiles.control.isDue) yield;
  }
  return effects;
}

/** What fails in a class after the edit, is not caught, and did not fail in the copy that it replaces. */
function newFaults(usage: Usage, before: ClassLookup, after: ClassLookup, copy: Copy, old: Copy | undefined): Fault[] {
  const faults = faultsOf(after, copy);
  if (faults.length === 0) return [];
  const existing = old ? faultsOf(before, old) : [];
  const oldRow = old && before.tree.table.row(old.entry);
  // It fails anew if it now takes the whole class with it, or a method that used to get through.
  const isOld = ({ fault, method, stage }: Failure): boolean => {
    const alike = existing.filter((one) => neededBy(one.fault) === neededBy(fault));
    if (!method) return alike.some((one) => one.stage === stage);
    const mayBeAvoided = method.isConditional || oldRow?.flagsOf(memberId(method)) === undefined;
    return alike.some((one) => mayBeAvoided || !one.method || memberKey(one.method) === memberKey(method));
  };
  return faults.filter((one) => !isOld(one) && !isOptional(usage, before, one.fault)).map(({ fault }) => fault);
}

/** Code that can run already does without this class, so it is an option that the library tests for. */
function isOptional({ callers, reachability }: Usage, before: ClassLookup, { cause, target }: Fault): boolean {
  if (cause !== "missing-class") return false;
  return callers.references
    .naming(target)
    .some((candidate) =>
      callers.contending(before, candidate).some((user) => reachability.search(before, []).pathTo(user)),
    );
}

/** From the class table alone. */
function mayFail(lookup: ClassLookup, copy: Copy): boolean {
  const { tree, index } = lookup;
  const linker = linkerOf(lookup);
  const outcome = defineClass(linker, copy);
  if (outcome !== "links") return isFault(outcome);
  const ownHash = hashName(copy.name);
  const fails = (reference: Reference): boolean => isFault(resolveReference(linker, copy, reference));
  let lastHash: number | undefined;
  let owners: string[] = [];
  const row = tree.table.row(copy.entry);
  return !!row?.someReference((hash, member, uses) => {
    if (hash === ownHash && member !== undefined && canUseOwn(row, member, uses)) return false;
    if (hash !== lastHash) owners = hash === ownHash ? [copy.name] : index.namesWith(hash);
    lastHash = hash;
    // The table has no name for a class that no source has. It is the JDK's, or absent; java.* is never mentioned.
    if (owners.length === 0) return tree.table.mentions(copy.entry, hash);
    return owners.some((owner) => referencesFromRow(owner, member, uses).some(fails));
  });
}

/** Without a method, the whole class fails. */
interface Failure {
  fault: Fault;
  method?: CallingMethod;
  stage?: "load" | "verify";
}

function faultsOf(lookup: ClassLookup, copy: Copy): Failure[] {
  const linker = linkerOf(lookup);
  const uses = lookup.tree.reader.parse(copy.entry, usesIn) ?? [];
  const inCode = uses.flatMap(({ reference, methods }) => {
    const fault = resolveReference(linker, copy, reference);
    return isFault(fault)
      ? methods.filter((method) => !catches(method, fault.error)).map((method) => ({ fault, method }))
      : [];
  });
  const loading = [defineClass(linker, copy)].filter(isFault).map((fault): Failure => ({ fault, stage: "load" }));
  const verifying = verifyClass(linker, copy).map((fault): Failure => ({ fault, stage: "verify" }));
  return [...loading, ...verifying, ...inCode];
}
