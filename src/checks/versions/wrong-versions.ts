import { getOrCreate, perObject } from "../../base/collections.js";
import { ACC, has } from "../../classfile/access-flags.js";
import type { RowReference } from "../../classfile/class-row.js";
import { referencesFromRow, usesIn, type CallingMethod } from "../../classfile/references.js";
import { assignmentsIn } from "../../classfile/verifier/assignments.js";
import type { Source } from "../../classpath/source.js";
import { checkAssignment, refusesWholeClass } from "../../jvm/assign.js";
import { orderOf, type ClassLookup, type Copy } from "../../jvm/class-lookup.js";
import { defineClass, loads } from "../../jvm/define.js";
import { resolveReference } from "../../jvm/resolve.js";
import { asThrownBy, selectMethod } from "../../jvm/select.js";
import { isFault, isType, type Fault, type Type } from "../../jvm/type.js";
import { ownSources, type Loader } from "../../loaders/loader.js";
import type { ReferenceKind } from "../../result/index.js";
import { CauseFinder } from "../breakages/cause-finder.js";
import type { AbsentReferences } from "../model/absent-references.js";
import type { Question } from "../model/breakage.js";
import type { Check, Problem } from "../model/check.js";
import type { Usage } from "../model/usage.js";
import { isAsExpected } from "./built-against.js";
import { foreignAncestor, libraryOf } from "./libraries.js";
import { callsOf, foreignDemands } from "./missing-implementations.js";
import { AMBIGUOUS, Owners } from "./owners.js";
import { FIT } from "./screen-codes.js";
import { NO_DOUBTS, Screen, type Doubts } from "./screen.js";

/** References that fail with no duplicate to blame, because one jar was built against another version of a second. */
export const wrongVersions: Check = {
  reads: "every-reference",
  *find(lookup, { usage, absent, includes }) {
    if (!usage || !absent) return;
    const screen = new Screen(CauseFinder.of(lookup).linker);
    for (const loader of lookup.tree.views) {
      const finder = new VersionFinder(lookup, loader, usage, absent, screen);
      for (const source of ownSources(loader).filter(includes)) {
        finder.examineAll(source);
        yield* finder.found.splice(0);
        yield undefined;
      }
    }
  },
};

/** Where a failure shows, and which class is not as its user expects. */
interface Site {
  caller: Copy;
  method: CallingMethod | undefined;
  reference: ReferenceKind;
  receiver?: Copy;
}

interface Culprit {
  name: string;
  source: Source;
}

/** Links every class of one loader. */
class VersionFinder {
  readonly found: Problem[] = [];
  private readonly causes: CauseFinder;
  private readonly owners: Owners;
  private readonly traced: Set<string>;
  private readonly named = new Set<string>();
  /** By caller and absent class. */
  private readonly librariesFor = perObject<Source, Map<string, Source | null>>(() => new Map());

  constructor(
    private readonly lookup: ClassLookup,
    private readonly loader: Loader,
    private readonly usage: Usage,
    private readonly absent: AbsentReferences,
    private readonly screen: Screen,
  ) {
    this.causes = CauseFinder.of(lookup);
    this.traced = new Set(usage.reachability.given.frames);
    this.owners = new Owners(this.causes.linker, loader);
    screen.open(loader, this.owners);
  }

  examineAll(source: Source): void {
    const { lookup, loader, screen, traced } = this;
    const contents = lookup.index.contentsOf(source.store);
    const id = lookup.tree.idOf(source);
    for (const position of contents.positions) {
      const doubts = screen.doubtsAbout(contents.first + position, id);
      if (!doubts && (traced.size === 0 || !traced.has(contents.nameAt(position)))) continue;
      const copy = lookup.find(loader, contents.nameAt(position));
      if (copy?.stop.source === source) this.examine(copy, doubts ?? NO_DOUBTS);
    }
  }

  private examine(copy: Copy, { fit, references }: Doubts): void {
    const { linker } = this.causes;
    // Most doubts are references to absent libraries, which are counted without loading the class.
    const type = fit === FIT.loads ? undefined : linker.define(copy);
    if (type && !(isType(type) && loads(linker, type))) {
      this.examineDefinition(copy);
      return;
    }
    const lacksClass = this.mayFail(copy, references ?? type?.row.references ?? []) && this.examineCode(copy);
    if (type && fit !== FIT.plain && !has(type.row, ACC.ABSTRACT | ACC.INTERFACE))
      this.examineImplementation(copy, type);
    if (lacksClass || this.traced.has(copy.name)) this.verify(copy);
  }

  /** Only the class directly under the one at fault is told: those below it fail for its sake. */
  private examineDefinition(copy: Copy): void {
    const { linker } = this.causes;
    const ask: Question = (one) => defineClass(one, one.find(this.loader, copy.name) ?? copy);
    const fault = ask(linker);
    const supertypes = linker.tree.table.row(copy.entry)?.supertypes ?? [];
    if (!isFault(fault)) return;
    const load = (name: string): boolean => {
      const type = linker.type(this.loader, name);
      return !!type && loads(linker, type);
    };
    if (!supertypes.includes(fault.target) && !supertypes.every(load)) return;
    const culprit = this.culpritOf(fault, copy);
    if (culprit) this.add(fault, culprit, copy, ask, [{ caller: copy, method: undefined, reference: "define" }]);
    else if (fault.cause === "missing-class") this.absent.add(fault.target, copy.stop.source);
  }

  /** From the class table alone. It also counts the references to absent libraries. */
  private mayFail(copy: Copy, references: RowReference[]): boolean {
    const { linker } = this.causes;
    const { source } = copy.stop;
    let absent: Set<string> | undefined;
    let mayFail = false;
    const number = linker.tree.table.numberOf(copy.entry);
    for (const { hash, id, uses } of references) {
      const owner = this.owners.get(hash, number);
      const { name, loaded } = owner;
      if (isType(loaded)) {
        // A jar agrees with itself.
        const isOwn = loaded.copy?.stop.source === source && (id === undefined || loaded.row.flagsOf(id) !== undefined);
        if (isOwn || mayFail) continue;
        mayFail = referencesFromRow(name, id, uses).some((one) => isFault(resolveReference(linker, copy, one)));
      } else if (!isFault(loaded)) mayFail ||= owner === AMBIGUOUS;
      else if (this.culpritOf(loaded, copy)) mayFail = true;
      else if (loaded.cause === "missing-class") (absent ??= new Set()).add(name);
    }
    for (const name of absent ?? []) this.absent.add(name, source);
    return mayFail;
  }

  /** Returns whether a class is missing, which the verifier may want before any code runs. */
  private examineCode(caller: Copy): boolean {
    const { linker } = this.causes;
    let lacksClass = false;
    for (const { reference, methods } of linker.tree.reader.parse(caller.entry, usesIn) ?? []) {
      if (reference.owner.startsWith("java/")) continue;
      const ask: Question = (one) => resolveReference(one, caller, reference);
      const fault = ask(linker);
      const owner = linker.type(this.loader, reference.owner);
      // A class that fails under its supertypes is told by itself.
      if (!isFault(fault) || fault.target !== reference.owner || (owner && !loads(linker, owner))) continue;
      const culprit = this.culpritOf(fault, caller);
      const sites = methods.map((method) => ({ caller, method, reference: reference.kind }));
      if (culprit) this.add(fault, culprit, caller, ask, sites);
      lacksClass ||= !!culprit && fault.cause === "missing-class";
    }
    return lacksClass;
  }

  private examineImplementation(receiver: Copy, type: Type): void {
    const { linker } = this.causes;
    for (const { id, declarer } of foreignDemands(type)) {
      const ask: Question = (one) => selectMethod(one, one.find(this.loader, receiver.name) ?? receiver, id);
      const fault = ask(linker);
      // Generated classes leave out methods that are never called on them.
      if (!isFault(fault) || isAsExpected(receiver.stop.source, declarer.stop.source)) continue;
      for (const { caller, reference, methods } of callsOf(this.usage, linker, type, id)) {
        const thrown = asThrownBy(reference.kind, { ...fault, member: reference.member?.text }, linker.tree.release);
        const sites = methods.map((method) => ({ caller, method, reference: reference.kind, receiver }));
        this.add(thrown, { name: declarer.name, source: declarer.stop.source }, receiver, ask, sites);
      }
    }
  }

  /** Too slow for every class, so it is done for those that a trace names and those that lack a class. */
  private verify(caller: Copy): void {
    const { linker } = this.causes;
    for (const assignment of linker.tree.reader.parse(caller.entry, (file) => assignmentsIn(file, [])) ?? []) {
      const ask: Question = (one) => checkAssignment(one, caller, assignment);
      const fault = ask(linker);
      const culprit = isFault(fault) && this.culpritOf(fault, caller);
      if (!culprit) continue;
      const method = { ...assignment.method, caught: [], isConditional: false };
      this.add(fault, culprit, caller, ask, [
        { caller, method, reference: refusesWholeClass(fault) ? "define" : assignment.reference },
      ]);
    }
  }

  private culpritOf({ cause, target }: Fault, user: Copy): Culprit | undefined {
    const { lookup, loader } = this;
    const { source } = user.stop;
    if (cause === "missing-class") {
      const library = getOrCreate(
        this.librariesFor(source),
        target,
        () => libraryOf(lookup, loader, target, source) ?? null,
      );
      // If that is the version that the user was built against, the class is another jar's.
      return library && !isAsExpected(source, library) ? { name: target, source: library } : undefined;
    }
    // These take two copies of a class, which the other checks report.
    if (cause === "loader-constraint" || cause === "cast-across-loaders") return undefined;
    const type = this.causes.linker.type(loader, target);
    const copy =
      type && (cause === "missing-member" || cause === "lost-supertype")
        ? foreignAncestor(type, source)?.copy
        : lookup.find(loader, target);
    if (!copy || copy.stop.source === source || copy.stop.loader.role === "jdk") return undefined;
    return { name: copy.name, source: copy.stop.source };
  }

  /** `user` is the class that was built against another version. */
  private add(fault: Fault, { name, source }: Culprit, user: Copy, ask: Question, sites: Site[]): void {
    const { lookup, loader: view } = this;
    if (this.causes.blame([user], ask) || this.usage.callers.isOrphan(lookup, user)) return;
    const sources = [user.stop.source, source];
    const key = `${sources.map(lookup.tree.idOf).join()} ${name}`;
    if (this.named.size < this.named.add(key).size)
      this.found.push({ kind: "version", view, sources, order: "fixed", name });
    const certain = orderOf(lookup.copies(view, user.name)) === "fixed";
    const common = { kind: "version" as const, fault, question: { pinned: [user], ask }, duplicate: name, view };
    for (const site of sites) this.found.push({ ...common, ...site, failsWith: source, linksWith: undefined, certain });
  }
}
