import { getOrCreate } from "../../base/collections.js";
import { ACC, has } from "../../classfile/access-flags.js";
import { hashName } from "../../classfile/hashes.js";
import { useBit } from "../../classfile/references.js";
import type { Source } from "../../classpath/source.js";
import { isInLibrary } from "../../names/convert.js";
import type { Entry } from "../../sources/store.js";
import type { Callers } from "../callers.js";
import type { ClassLookup, Copy } from "../class-lookup.js";
import type { EntryPoints } from "./entry-points.js";
import { linksTo } from "./links.js";
import type { ReachedClasses } from "./reached-classes.js";
import type { Start, Step } from "./step.js";

/** What a search may assume. */
export interface Setting {
  lookup: ClassLookup;
  /** Where we do not know the user's code, it may call any public class, except those of the library in conflict. */
  parties: readonly Source[];
  /** Where the parties hold more than that library, as a fat jar does: its root package. */
  library?: string;
  /** In an open order: the order in which something fails. */
  order?: { first: Source; later: Source };
}

// After an edit, a search that has met this many classes gives up, and calls its class reached.
const MAX_CLASSES_AFTER_EDIT = 5000;
const MAY_CREATE = useBit("new") | useBit("class");

interface Trail {
  copy: Copy;
  /** The class that it leads to, on the way to the one that was asked about. */
  next: Trail | undefined;
}

/** Searches backwards, from a class to the nearest entry point, so that it meets only what bears on that class. */
export class PathSearch {
  private readonly answers = new Map<Source, Map<Entry, Step | null>>();

  constructor(
    private readonly callers: Callers,
    private readonly entries: EntryPoints,
    private readonly reached: ReachedClasses,
    private readonly setting: Setting,
  ) {}

  pathTo(target: Copy): Step | undefined {
    const answer = this.answersIn(target).get(target.entry);
    if (answer !== undefined) return answer ?? undefined;
    const found = this.mayRun(target) ? this.search(target) : undefined;
    this.answersIn(target).set(target.entry, found ?? null);
    return found;
  }

  /** Whether reached code can make an instance: with `new`, or by reflection on a name or a class literal. */
  canCreate(copy: Copy): boolean {
    const { lookup } = this.setting;
    const { tree } = lookup;
    if (!this.pathTo(copy)) return false;
    if (this.startOf(copy) ?? this.configurationOf(copy)) return true;
    const hash = hashName(copy.name);
    const creates = (owner: number, member: unknown, uses: number): boolean =>
      owner === hash && member === undefined && (uses & MAY_CREATE) !== 0;
    const runs = (creator: Copy): boolean => this.sees(creator, copy) && !!this.pathTo(creator);
    for (const candidate of linksTo(tree, this.callers.references, copy.name)) {
      const row = tree.table.passingRow(candidate.entry);
      const mayCreate = !!row && (row.someReference(creates) || row.hasString(copy.name));
      if (mayCreate && this.callers.contending(lookup, candidate).some(runs)) return true;
    }
    return false;
  }

  /** Why the class is an entry point, if it is one. */
  startOf(copy: Copy): Start | undefined {
    const { entries } = this;
    const { lookup, parties, library } = this.setting;
    const { source } = copy.stop;
    if (entries.isOwnCode(source)) return { kind: "own-class" };
    const isOpen = !entries.isKnown(source);
    const isInConflict = parties.includes(source) && (library === undefined || isInLibrary(copy.name, library));
    if (isOpen && !isInConflict && has(lookup.tree.table.row(copy.entry) ?? { access: 0 }, ACC.PUBLIC))
      return { kind: "public-class" };
    const [start] = entries.startsOf(copy, lookup);
    if (start || !isOpen) return start;
    const file = entries.files.configurationNaming(source, copy.name);
    return file && { kind: "file", namedBy: file.path, source };
  }

  /** The configuration file of a jar in use that names the class. */
  configurationOf({ name }: Copy): Start | undefined {
    return this.reached.configured.get(name)?.[0]?.start;
  }

  private search(target: Copy): Step | undefined {
    const { lookup } = this.setting;
    const isEdited = lookup !== lookup.original;
    const trails: Trail[] = [{ copy: target, next: undefined }];
    const met = new Map<Source, Set<Entry>>([[target.stop.source, new Set([target.entry])]]);
    const direct = this.stepOf(target);
    if (direct) return direct;
    for (const trail of trails) {
      for (const candidate of linksTo(lookup.tree, this.callers.references, trail.copy.name)) {
        for (const copy of this.callers.contending(lookup, candidate)) {
          const metHere = getOrCreate(met, copy.stop.source, () => new Set<Entry>());
          if (metHere.has(copy.entry) || this.answersIn(copy).get(copy.entry) === null) continue;
          if (!this.mayRun(copy) || !this.sees(copy, trail.copy)) continue;
          metHere.add(copy.entry);
          const isInDoubt = isEdited && trails.length > MAX_CLASSES_AFTER_EDIT;
          const step = this.stepOf(copy) ?? (isInDoubt ? { copy, previous: undefined, start: undefined } : undefined);
          if (step) return continued(step, trail);
          trails.push({ copy, next: trail });
        }
      }
    }
    for (const { copy } of trails) this.answersIn(copy).set(copy.entry, null);
    return undefined;
  }

  /** The way to a class that needs no search: it is known already, or the class is an entry point. */
  private stepOf(copy: Copy): Step | undefined {
    const known = this.reached.stepOf(copy);
    if (known && this.holds(known)) return known;
    const start = this.startOf(copy);
    return start && { copy, previous: undefined, start };
  }

  private holds(last: Step): boolean {
    const { lookup, order } = this.setting;
    if (lookup === lookup.original && !order) return true;
    for (let step: Step | undefined = last; step; step = step.previous) {
      const { copy, previous, start } = step;
      const isNamed = !start?.source || !lookup.isRemoved(start.source);
      if (!isNamed || !this.loads(copy) || (previous && !this.sees(previous.copy, copy))) return false;
    }
    return true;
  }

  /** False if the class is known not to run, which takes no search. */
  mayRun(copy: Copy): boolean {
    const { lookup } = this.setting;
    const isKnownDead =
      lookup === lookup.original && this.entries.isKnown(copy.stop.source) && !this.reached.stepOf(copy);
    return !isKnownDead && this.loads(copy);
  }

  private loads(copy: Copy): boolean {
    return this.sees(copy, copy);
  }

  /** Whether the user's loader would get this copy. */
  private sees(user: Copy, { name, stop: { source } }: Copy): boolean {
    const { lookup, order } = this.setting;
    const contenders = lookup.contenders(user.stop.loader, name);
    const has = (one: Source): boolean => contenders.some(({ stop }) => stop.source === one);
    return has(source) && !(source === order?.later && has(order.first));
  }

  private answersIn({ stop }: Copy): Map<Entry, Step | null> {
    return getOrCreate(this.answers, stop.source, () => new Map<Entry, Step | null>());
  }
}

function continued(step: Step, rest: Trail): Step {
  let last = step;
  for (let trail: Trail | undefined = rest; trail; trail = trail.next)
    last = { copy: trail.copy, previous: last, start: undefined };
  return last;
}
