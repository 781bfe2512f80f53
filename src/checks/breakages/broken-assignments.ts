import { getOrCreate, perObject } from "../../base/collections.js";
import type { ClassFile } from "../../classfile/class-file.js";
import { mentionOf, type ClassRow } from "../../classfile/class-row.js";
import { hashName } from "../../classfile/hashes.js";
import { usesIn, type CallingMethod } from "../../classfile/references.js";
import { assignmentsIn, type Assignment } from "../../classfile/verifier/assignments.js";
import { THROWABLE } from "../../classfile/verifier/method-walk.js";
import type { IndexedTree } from "../../index/indexed-tree.js";
import { checkAssignment, refusesWholeClass } from "../../jvm/assign.js";
import type { Callers } from "../../jvm/callers.js";
import type { Copy } from "../../jvm/class-lookup.js";
import { ancestorsOf, isType } from "../../jvm/type.js";
import type { Entry } from "../../sources/store.js";
import type { Breakage } from "../model/breakage.js";
import { toBreakage, type Blame, type CauseFinder } from "./cause-finder.js";
import type { Suspects } from "./suspects.js";

/** Classes that use another as a supertype which it has lost, or that the verifier cannot load another for. */
export function* brokenAssignments(
  callers: Callers,
  causes: CauseFinder,
  suspects: Suspects,
): Generator<Breakage | undefined> {
  const { lookup } = causes;
  const { table } = lookup.tree;
  for (const [number, supertypes] of suspects.assigners) {
    const lost = supertypes ? namedOf(table.rowAt(number), supertypes) : undefined;
    if (lost?.length === 0) continue;
    const candidate = callers.references.candidateOf(number);
    const copies = callers.contending(lookup, candidate);
    if (!copies.some((caller) => !lost || mayMisuse(causes, caller, suspects, lost))) continue;
    const assignments = assignmentsOf(lookup.tree, candidate.entry, suspects, lost).filter(({ from, to }) =>
      suspects.isAssignmentSuspect(from, to),
    );
    for (const caller of copies) {
      for (const assignment of assignments) {
        const blame = causes.blame([caller], (linker) => checkAssignment(linker, caller, assignment));
        if (!blame || callers.isOrphan(lookup, caller)) continue;
        if (!refusesWholeClass(blame.fault)) {
          yield toBreakage(blame, caller, methodOf(causes, caller, assignment), assignment.reference);
          continue;
        }
        // The first failure ends the verification of the class, and of every class below it.
        yield toBreakage(blame, caller, { ...assignment.method, caught: [], isConditional: false }, "define");
        for (const subclass of subclassesOf(callers, blame, caller))
          yield toBreakage(blame, subclass, undefined, "define");
        break;
      }
    }
    yield undefined;
  }
}

const mentionsOf = perObject((names: string[]) => names.map(mentionOf));

function namedOf(row: ClassRow | undefined, lists: string[][]): string[] {
  const named: string[] = [];
  for (const list of lists) {
    for (const mention of mentionsOf(list)) {
      const { name, isInJava } = mention;
      if ((row?.mayMention(mention) || (isInJava && name === THROWABLE)) && !named.includes(name)) named.push(name);
    }
  }
  return named;
}

/** From the class table alone: whether it would fail if it used a suspect that it names as one of these. */
function mayMisuse(causes: CauseFinder, caller: Copy, suspects: Suspects, lost: string[]): boolean {
  const { classes } = causes.lookup.tree;
  const fails = (from: string, to: string): boolean =>
    suspects.isAssignmentSuspect(from, to) &&
    causes.mayFail([caller], (linker) => checkAssignment(linker, caller, { from, to }));
  return suspectsIn(causes.lookup.tree, caller.entry, suspects).some((hash) =>
    classes.namesWith(hash).some((from) => lost.some((to) => fails(from, to))),
  );
}

function suspectsIn({ table }: IndexedTree, entry: Entry, suspects: Suspects): number[] {
  const hashes: number[] = [];
  table.passingRow(entry)?.forEachMention((hash, isString) => {
    if (!isString && suspects.isAssigned(hash)) hashes.push(hash);
  });
  return hashes;
}

/** What was found in a class file, and the hashes of the classes that were looked for. */
interface Search {
  suspects: Set<number>;
  /** What they may be used as. Undefined for anything. */
  supertypes: Set<number> | undefined;
  found: Assignment[];
}

/** Every fix that is tried asks again. */
const searchesIn = perObject<IndexedTree, Map<Entry, Search>>(() => new Map());

/** At least those with a suspect class on either side; with `lost`, at least those that use it as one of these. */
function assignmentsOf(tree: IndexedTree, entry: Entry, suspects: Suspects, lost: string[] | undefined): Assignment[] {
  const wanted = suspectsIn(tree, entry, suspects);
  const wantedAs = lost?.includes(THROWABLE) ? undefined : lost?.map(hashName);
  const known = searchesIn(tree).get(entry);
  const covers = (set: Set<number> | undefined, hashes: number[] | undefined): boolean =>
    !set || !!hashes?.every((hash) => set.has(hash));
  if (known && covers(known.suspects, wanted) && covers(known.supertypes, wantedAs)) return known.found;
  const hashes = new Set([...(known?.suspects ?? []), ...wanted]);
  const supertypes = wantedAs && (!known || known.supertypes) && new Set([...(known?.supertypes ?? []), ...wantedAs]);
  const involved = [hashes, ...(supertypes ? [supertypes] : [])].map((set) => (hash: number) => set.has(hash));
  const answers = new Map<string, boolean>();
  const isWanted = (name: string): boolean => getOrCreate(answers, name, () => hashes.has(hashName(name)));
  const read = (file: ClassFile): Assignment[] =>
    assignmentsIn(file, involved, (from, to) => isWanted(from) || isWanted(to));
  const found = tree.reader.parse(entry, read) ?? [];
  searchesIn(tree).set(entry, { suspects: hashes, supertypes, found });
  return found;
}

/** With what its handlers catch around its calls on the interface. */
function methodOf({ lookup }: CauseFinder, { entry }: Copy, { method, to }: Assignment): CallingMethod {
  const calls = lookup.tree.reader.parse(entry, usesIn)?.filter(({ reference }) => reference.owner === to) ?? [];
  const own = calls
    .flatMap(({ methods }) => methods)
    .filter(({ name, descriptor }) => name === method.name && descriptor === method.descriptor);
  const caught = own[0]?.caught.filter((error) => own.every((one) => one.caught.includes(error))) ?? [];
  return { ...method, caught, isConditional: true };
}

function subclassesOf(callers: Callers, { linker }: Blame, { name, entry }: Copy): Copy[] {
  return callers.references
    .subtypes(name)
    .flatMap((candidate) => callers.loading(linker.lookup, candidate))
    .filter((copy) => {
      const type = linker.find(copy.stop.loader, copy.name)?.entry === copy.entry ? linker.define(copy) : undefined;
      return isType(type) && ancestorsOf(type).some((ancestor) => ancestor.copy?.entry === entry);
    });
}
