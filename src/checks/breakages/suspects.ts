import { getOrCreate, perObject, unique } from "../../base/collections.js";
import { TAG } from "../../classfile/constant-pool.js";
import { hashName, referenceHash, type MemberId } from "../../classfile/hashes.js";
import type { ConstantFilter } from "../../classfile/references.js";
import { classesIn, elementClass } from "../../names/descriptors.js";
import type { Entry } from "../../sources/store.js";
import type { Candidate, ReferenceIndex } from "../../index/reference-index.js";
import type { ApiDelta } from "./api-delta.js";

const NOBODY: readonly string[] = [];

/** The members of a delta that somebody uses through one class, by their references' hashes, and those who do. */
interface UsedMembers {
  owner: string;
  references: number[];
  callers: Candidate[];
}

/** Every fix that is tried asks again. */
const knownUses = perObject<ReferenceIndex, Map<ApiDelta, UsedMembers[]>>(() => new Map());

function usesOf(index: ReferenceIndex, name: string, { constructors, members }: ApiDelta): UsedMembers[] {
  const through = (owner: string, ids: MemberId[]): UsedMembers | [] => {
    const ownerHash = hashName(owner);
    const used = ids.filter((id) => index.isUsed(ownerHash, id));
    if (used.length === 0) return [];
    const callers = unique(used.flatMap((id) => index.using(ownerHash, id)));
    return { owner, references: used.map((id) => referenceHash(ownerHash, id)), callers };
  };
  const heirs = members.length > 0 ? unique(index.subtypes(name).map((one) => one.name)) : [];
  return [name, ...heirs].flatMap((owner, at) => through(owner, at === 0 ? [...constructors, ...members] : members));
}

/** Narrows a whole classpath to the classes and references that some delta could affect. */
export class Suspects {
  /** Classes whose code may hold a failing reference. */
  readonly callers = new Map<Entry, Candidate>();
  /** Classes that may fail to load. */
  readonly subclasses = new Map<Entry, Candidate>();
  /** Classes whose instances may lack a method, with the methods to try. */
  readonly receivers = new Map<Entry, Candidate & { methods: MemberId[][] }>();
  /** By number, the classes that may use another as what it is not: as one of these supertypes, or if null as any. */
  readonly assigners = new Map<number, string[][] | null>();
  /** By class: what it, or a class above it, may no longer be used as. */
  readonly lostSupertypes = new Map<string, string[][]>();
  private readonly assignedHashes = new Set<number>();
  private readonly referenceHashes = new Set<number>();
  /** The owners of those references, and the classes of which any use is suspect, by hash. */
  private readonly owners = new Map<number, string[]>();
  private readonly wholeClassHashes = new Set<number>();
  private readonly wholeClasses = new Set<string>();
  private readonly unloadable = new Set<string>();
  private readonly splitClasses = new Set<string>();
  /** Callers to search by class name too, and those in which every reference is suspect. */
  private readonly namingCallers = new Set<Entry>();
  private readonly wholeCallers = new Set<Entry>();

  /** `copiesOf` gives the class files that have a name. */
  constructor(
    private readonly references: ReferenceIndex,
    private readonly copiesOf: (name: string) => Candidate[],
  ) {}

  addDelta(name: string, delta: ApiDelta): void {
    const { references } = this;
    if (delta.wholeClass) this.addWholeClass(name);
    if (delta.wholeClass || delta.hasOtherSupertypes) addAll(this.subclasses, this.copiesOf(name));
    if (delta.wholeClass || delta.hasOtherSupertypes || delta.hasNewFinalMethod)
      addAll(this.subclasses, references.subtypes(name));
    if (delta.lostSupertypes.length > 0)
      for (const one of [name, ...references.subtypes(name).map((subtype) => subtype.name)])
        this.addAssigners(one, delta.lostSupertypes);
    for (const used of getOrCreate(knownUses(references), delta, () => usesOf(references, name, delta)))
      this.addUses(used);
    for (const receiver of delta.virtuals.length > 0 ? [...this.copiesOf(name), ...references.subtypes(name)] : []) {
      getOrCreate(this.receivers, receiver.entry, () => ({
        name: receiver.name,
        entry: receiver.entry,
        methods: [],
      })).methods.push(delta.virtuals);
    }
    for (const nestmate of delta.nestmates) this.addCallers(this.copiesOf(nestmate), this.wholeCallers);
  }

  /** Any use of a class that cannot load fails, and so may the verification of its users. */
  addUnloadable(name: string): void {
    this.unloadable.add(name);
    this.addWholeClass(name);
    this.addAssigners(name, undefined);
  }

  /** Whether a class with this hash may be on either side of a suspect assignment. */
  readonly isAssigned = (nameHash: number): boolean => this.assignedHashes.has(nameHash);

  readonly isAssignmentSuspect = (from: string, to: string): boolean =>
    this.unloadable.has(from) ||
    this.unloadable.has(to) ||
    !!this.lostSupertypes.get(from)?.some((lost) => lost.includes(to));

  /** A class that two loaders each define. Whatever a method calls may be what it casts to that class. */
  addSplit(name: string): void {
    this.splitClasses.add(name);
    const users = this.references.mentioning(name);
    this.addCallers(users, this.namingCallers);
    addAll(this.subclasses, users);
  }

  get hasSplitClasses(): boolean {
    return this.splitClasses.size > 0;
  }

  isSplit(name: string): boolean {
    return this.splitClasses.has(name);
  }

  /** Whether a caller's references can be judged only from its class file, which has their descriptors. */
  needsText(caller: Entry): boolean {
    return this.wholeCallers.has(caller) || (this.hasSplitClasses && this.namingCallers.has(caller));
  }

  /** For a reference in the class table: what its owner is called, if the reference is suspect. */
  ownersOf(ownerHash: number, member: MemberId | undefined): readonly string[] {
    const owners = this.owners.get(ownerHash);
    if (!owners) return NOBODY;
    const isUsed = member !== undefined && this.referenceHashes.has(referenceHash(ownerHash, member));
    return isUsed || this.wholeClassHashes.has(ownerHash) ? owners : NOBODY;
  }

  /** Which of a caller's constants are suspect. */
  filterFor(caller: Entry): ConstantFilter {
    if (this.wholeCallers.has(caller)) return () => true;
    const goesByName = this.namingCallers.has(caller);
    const isNamed = (name = ""): boolean => this.wholeClasses.has(name) || this.splitClasses.has(name);
    return (pool, index) => {
      if (pool.tag(index) === TAG.Class) return goesByName && isNamed(elementClass(pool.name(index)));
      const ownerHash = pool.nameHash(pool.operand(index));
      if (this.owners.has(ownerHash) && this.ownersOf(ownerHash, pool.referenceId(index)).length > 0) return true;
      if (!goesByName) return false;
      if (isNamed(elementClass(pool.name(pool.operand(index))))) return true;
      return (
        this.hasSplitClasses && classesIn(pool.memberName(index).descriptor).some((name) => this.splitClasses.has(name))
      );
    };
  }

  private addWholeClass(name: string): void {
    if (this.wholeClasses.has(name)) return;
    this.wholeClasses.add(name);
    this.wholeClassHashes.add(this.addOwner(name));
    this.addCallers(this.references.mentioning(name), this.namingCallers);
  }

  private addAssigners(name: string, lost: string[] | undefined): void {
    const hash = hashName(name);
    this.assignedHashes.add(hash);
    if (lost) getOrCreate(this.lostSupertypes, name, (): string[][] => []).push(lost);
    // Thousands of classes share this one list.
    const alone = lost ? [lost] : null;
    for (const number of this.references.numbersMentioning(hash)) {
      const known = this.assigners.get(number);
      if (!lost || known === undefined) this.assigners.set(number, alone);
      else if (known && !known.includes(lost)) this.assigners.set(number, [...known, lost]);
    }
  }

  private addUses({ owner, references, callers }: UsedMembers): void {
    this.addOwner(owner);
    for (const hash of references) this.referenceHashes.add(hash);
    addAll(this.callers, callers);
  }

  private addOwner(name: string): number {
    const hash = hashName(name);
    const names = getOrCreate(this.owners, hash, (): string[] => []);
    if (!names.includes(name)) names.push(name);
    return hash;
  }

  private addCallers(candidates: Candidate[], marked: Set<Entry>): void {
    addAll(this.callers, candidates);
    for (const { entry } of candidates) marked.add(entry);
  }
}

function addAll(target: Map<Entry, Candidate>, candidates: Candidate[]): void {
  for (const candidate of candidates) target.set(candidate.entry, candidate);
}
