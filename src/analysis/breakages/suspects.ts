import { getOrCreate } from "../../base/collections.js";
import { memberKey } from "../../classfile/class-file.js";
import { hashMember } from "../../classfile/digest.js";
import type { Reference } from "../../classfile/references.js";
import { classesIn } from "../../names/descriptors.js";
import type { Entry } from "../../sources/store.js";
import { memberOfKey } from "../linking/type.js";
import type { Candidate, ReferenceIndex } from "../references/reference-index.js";
import type { Drift } from "./drift.js";

/** Narrows a whole classpath to the classes and references that some drift could affect. */
export class Suspects {
  /** Classes whose code may hold a failing reference. */
  readonly callers = new Map<Entry, Candidate>();
  /** Classes that may fail to load. */
  readonly subclasses = new Map<Entry, Candidate>();
  /** Classes whose instances may lack a method, with the keys to try. */
  readonly receivers = new Map<Entry, Candidate & { keys: Set<string>[] }>();
  private readonly wholeClasses = new Set<string>();
  private readonly splitClasses = new Set<string>();
  private readonly membersByOwner = new Map<string, Set<string>[]>();
  private readonly wholeCallers = new Set<string>();

  constructor(private readonly references: ReferenceIndex) {}

  /** `copiesOf` gives the class files that have a name. */
  addDrift(name: string, drift: Drift, copiesOf: (name: string) => Candidate[]): void {
    const { references } = this;
    const needsSubtypes = drift.members.size + drift.virtuals.size > 0 || drift.hasNewFinalMethod;
    const subtypes = needsSubtypes ? references.subtypes(name) : [];
    if (drift.wholeClass && !this.wholeClasses.has(name)) {
      this.wholeClasses.add(name);
      addAll(this.callers, references.mentioning(name));
      addAll(this.subclasses, [...copiesOf(name), ...references.directSubtypes(name)]);
    }
    if (drift.hasNewFinalMethod) addAll(this.subclasses, subtypes);
    if (drift.members.size > 0) {
      const hashes = new Set([...drift.members].map((key) => hashMember(memberOfKey(key).name)));
      for (const owner of new Set([name, ...subtypes.map((subtype) => subtype.name)])) {
        getOrCreate(this.membersByOwner, owner, (): Set<string>[] => []).push(drift.members);
        addAll(
          this.callers,
          references.calling(owner, (hash) => hashes.has(hash)),
        );
        // Constructors are not inherited.
        if (owner === name && hashes.delete(hashMember("<init>")) && hashes.size === 0) break;
      }
    }
    if (drift.virtuals.size > 0) {
      for (const receiver of [...copiesOf(name), ...subtypes]) {
        getOrCreate(this.receivers, receiver.entry, () => ({ ...receiver, keys: [] })).keys.push(drift.virtuals);
      }
    }
    for (const nestmate of drift.nestmates) this.addWholeCaller(copiesOf(nestmate));
  }

  /** A class that two loaders each define. */
  addSplit(name: string): void {
    this.splitClasses.add(name);
    const users = this.references.mentioning(name);
    addAll(this.callers, users);
    addAll(this.subclasses, users);
  }

  /** Every reference of these classes is suspect. */
  addWholeCaller(candidates: Candidate[]): void {
    for (const { name } of candidates) this.wholeCallers.add(name);
    addAll(this.callers, candidates);
  }

  isSplit(name: string): boolean {
    return this.splitClasses.has(name);
  }

  covers(caller: string, { owner, member }: Reference): boolean {
    if (this.wholeCallers.has(caller) || this.wholeClasses.has(owner)) return true;
    if (!member) return this.splitClasses.has(owner);
    if (this.membersByOwner.get(owner)?.some((keys) => keys.has(memberKey(member)))) return true;
    if (this.splitClasses.size === 0) return false;
    return [owner, ...classesIn(member.descriptor)].some((name) => this.splitClasses.has(name));
  }
}

function addAll(target: Map<Entry, Candidate>, candidates: Candidate[]): void {
  for (const candidate of candidates) target.set(candidate.entry, candidate);
}
