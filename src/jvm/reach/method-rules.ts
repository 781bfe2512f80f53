import { getOrCreate, perObject, unique } from "../../base/collections.js";
import { ACC, has } from "../../classfile/access-flags.js";
import { isVirtual } from "../../classfile/class-row.js";
import { hashName, memberId, type MemberId, type MemberName } from "../../classfile/hashes.js";
import { useBit, usesIn, type CallingMethod, type Use } from "../../classfile/references.js";
import type { Candidate } from "../../index/reference-index.js";
import type { Entry } from "../../sources/store.js";
import type { Callers } from "../callers.js";
import type { ClassLookup, Copy } from "../class-lookup.js";
import { linkerOf } from "../linker.js";
import { ancestorsOf, isInterface, isType, type Type } from "../type.js";
import { linksTo } from "./links.js";
import type { PathSearch } from "./path-search.js";
import { stepsTo, type Start } from "./step.js";

/** Something that may happen to a class when the program runs. */
export type Event =
  | { kind: "runs"; copy: Copy; method: MemberName; site?: CallingMethod }
  /** Some call that runs could select this instance method. */
  | { kind: "called"; copy: Copy; method: MemberName }
  /** It has an instance, perhaps of a subclass. */
  | { kind: "created"; copy: Copy }
  | { kind: "loaded"; copy: Copy }
  /** A framework may get hold of the class: by its name, or else from a class literal, an annotation or a signature. */
  | { kind: "named" | "reflected"; copy: Copy }
  /** Its code uses that class, or that member of it. */
  | { kind: "uses"; copy: Copy; owner: string; id?: MemberId };

/** An event follows from an entry point, or from all of some others. The first of those is the way to it. */
export type Reason = Start | Event[];

const WHOLLY_RUN = new Set<Start["kind"]>(["own-class", "option", "trace"]);
const CLASS_LITERAL = useBit("class");
// With more subtypes than this, the interfaces that they add are not searched for calls.
const MAX_SUBTYPES = 200;

/** What makes a method run: a call to it from one that runs, and for an instance method also an instance. */
export class MethodRules {
  private readonly uses = new Map<Entry, Use[]>();
  private readonly distances = new Map<Entry, number>();

  constructor(
    private readonly lookup: ClassLookup,
    private readonly callers: Callers,
    private readonly classes: PathSearch,
  ) {}

  reasonsFor(event: Event): Reason[] {
    const { copy } = event;
    const start = this.classes.startOf(copy);
    if (event.kind === "uses") return this.methodsUsing(copy, event.owner, event.id);
    if (start && WHOLLY_RUN.has(start.kind)) return [start];
    switch (event.kind) {
      case "runs":
        return this.reasonsToRun(copy, event.method, start);
      case "called":
        return this.reasonsToCall(copy, memberId(event.method));
      case "created":
        return this.reasonsToCreate(copy);
      case "loaded":
        return start ? [start] : this.reasonsToLoad(copy);
      case "named": {
        const named = start?.kind === "public-class" ? undefined : (start ?? this.classes.configurationOf(copy));
        const naming = this.linkedFrom(copy).filter(({ entry }) =>
          this.lookup.tree.table.row(entry)?.hasString(copy.name),
        );
        return named ? [named] : naming.map((user) => [{ kind: "loaded", copy: user }]);
      }
      case "reflected": {
        const holders = this.linkedFrom(copy).filter((user) => this.mayReflect(user, copy));
        return [[{ kind: "named", copy }], ...holders.map((user): Reason => [{ kind: "loaded", copy: user }])];
      }
    }
  }

  /** How many classes lie between an entry point and this one. */
  distanceOf(copy: Copy): number {
    return getOrCreate(this.distances, copy.entry, () => {
      const way = this.classes.pathTo(copy);
      return way ? stepsTo(way).length - 1 : 0;
    });
  }

  private reasonsToRun(copy: Copy, method: MemberName, start: Start | undefined): Reason[] {
    const type = this.typeOf(copy);
    if (!type || method.name === "<clinit>") return [[{ kind: "loaded", copy }]];
    const id = memberId(method);
    const flags = type.row.flagsOf(id) ?? 0;
    const isVisible = (flags & (ACC.PUBLIC | ACC.PROTECTED)) !== 0;
    const isReflected = method.name === "<init>" || this.isAnnotated(copy, id);
    const byReflection: Reason[] =
      isReflected || isVisible ? [[{ kind: isReflected ? "reflected" : "named", copy }]] : [];
    const created: Event = { kind: "created", copy };
    if (!isVirtual(flags)) {
      if (isVisible && start?.kind === "public-class") return [start];
      const heirs = method.name === "<init>" || flags & ACC.PRIVATE ? [] : this.subtypesOf(copy);
      return [...byReflection, ...this.callsTo([copy, ...heirs], id)];
    }
    // The JDK, a server and code that we were not given may call whatever they declare.
    const isCalledUnseen = ({ row, loader, copy: declarer }: Type): boolean =>
      isVirtual(row.flagsOf(id)) &&
      (!declarer || !loader.checked || (isVisible && this.classes.startOf(declarer)?.kind === "public-class"));
    const isUnseen = this.hierarchyOf(type).some(isCalledUnseen);
    return [isUnseen ? [created] : [{ kind: "called", copy, method }, created], ...byReflection];
  }

  private reasonsToCall(copy: Copy, id: MemberId): Reason[] {
    const type = this.typeOf(copy);
    return this.callsTo([...this.subtypesOf(copy), ...(type ? this.hierarchyOf(type) : [])], id);
  }

  /** The class, those above it, and those above its subclasses: an interface of theirs may be met by its method. */
  private readonly hierarchyOf = perObject((type: Type): Type[] => {
    const subtypes = type.copy ? this.subtypesOf(type.copy) : [];
    const heirs = subtypes.length > MAX_SUBTYPES ? [] : subtypes.flatMap((one) => this.typeOf(one) ?? []);
    return unique([type, ...heirs].flatMap(ancestorsOf));
  });

  private reasonsToCreate(copy: Copy): Reason[] {
    const type = this.typeOf(copy);
    // A lambda or a proxy may implement it.
    if (!type || isInterface(type)) return [[{ kind: "loaded", copy }]];
    const constructors = this.lookup.tree.reader.parse(copy.entry, ({ methods }) =>
      methods.filter(({ name }) => name === "<init>").map(({ name, descriptor }) => ({ name, descriptor })),
    );
    return (constructors ?? []).map((method) => [{ kind: "runs", copy, method }]);
  }

  private reasonsToLoad(copy: Copy): Reason[] {
    const subclasses = this.reachedCopies(this.callers.references.directSubtypes(copy.name));
    const events: Event[] = [
      { kind: "reflected", copy },
      ...this.linkedFrom(copy).map((user): Event => ({ kind: "uses", copy: user, owner: copy.name })),
      ...subclasses.map((subclass): Event => ({ kind: "loaded", copy: subclass })),
    ];
    return events.map((event) => [event]);
  }

  private methodsUsing(copy: Copy, owner: string, id: MemberId | undefined): Reason[] {
    return getOrCreate(this.uses, copy.entry, () => this.lookup.tree.reader.parse(copy.entry, usesIn) ?? [])
      .filter(({ reference }) => reference.owner === owner && (id === undefined || reference.member?.id === id))
      .flatMap(({ methods }) => methods)
      .map((method) => [{ kind: "runs", copy, method, site: method }]);
  }

  private callsTo(owners: { name: string }[], id: MemberId): Reason[] {
    return unique(owners.map(({ name }) => name)).flatMap((owner) => {
      const users = this.reachedCopies(this.callers.references.using(hashName(owner), id));
      return users.map((copy): Reason => [{ kind: "uses", copy, owner, id }]);
    });
  }

  /** It has the class's literal, or names the class outside its code. */
  private mayReflect({ entry }: Copy, { name }: Copy): boolean {
    const hash = hashName(name);
    const row = this.lookup.tree.table.row(entry);
    return (
      !!row &&
      !row.supertypes.includes(name) &&
      (row.someReference((owner, id, uses) => owner === hash && id === undefined && (uses & CLASS_LITERAL) !== 0) ||
        !row.someReference((owner) => owner === hash))
    );
  }

  private isAnnotated({ entry }: Copy, id: MemberId): boolean {
    return !!this.lookup.tree.reader.parse(entry, (file) => {
      const method = file.methods.find((one) => one.id === id);
      const annotations = method && file.attribute("RuntimeVisibleAnnotations", method);
      // `@Deprecated` alone makes nobody call it.
      return annotations && (annotations.u2() > 1 || !file.pool.utf8(annotations.u2()).startsWith("Ljava/"));
    });
  }

  private linkedFrom({ name, entry }: Copy): Copy[] {
    const candidates = [...linksTo(this.lookup.tree, this.callers.references, name)];
    return this.reachedCopies(candidates.filter((one) => one.entry !== entry));
  }

  private subtypesOf({ name, entry }: Copy): Copy[] {
    const row = this.lookup.tree.table.row(entry);
    const candidates = row && has(row, ACC.FINAL) ? [] : this.callers.references.subtypes(name);
    return candidates.flatMap((candidate) => this.callers.contending(this.lookup, candidate));
  }

  private reachedCopies(candidates: Candidate[]): Copy[] {
    return candidates
      .flatMap((candidate) => this.callers.contending(this.lookup, candidate))
      .filter((copy) => this.classes.mayRun(copy));
  }

  private typeOf(copy: Copy): Type | undefined {
    const type = linkerOf(this.lookup).define(copy);
    return isType(type) ? type : undefined;
  }
}
