import { getOrCreate } from "../../base/collections.js";
import { ACC, has } from "../../classfile/access-flags.js";
import { innerClasses } from "../../classfile/nesting.js";
import { referencesByMethod, type Reference } from "../../classfile/references.js";
import type { Entry } from "../../sources/store.js";
import type { Shape } from "../class-reader.js";
import type { Model } from "../model.js";
import type { Candidate } from "../references/reference-index.js";
import type { Copy, World } from "../world.js";

export interface Method {
  name: string;
  descriptor: string;
}

/** One reference, and the methods of a class that make it. */
export interface Use {
  reference: Reference;
  methods: Method[];
}

// Bounds the parsed references kept for advice to look at again.
const MAX_CACHED_USES = 400_000;

/** Says which classes really load, and what their code refers to. */
export class Callers {
  private readonly uses = new Map<Entry, Use[]>();
  private cachedUses = 0;
  private readonly listedInner = new Map<Entry, Set<string>>();

  constructor(private readonly model: Model) {}

  /** The candidate as each checked loader that has its jar would define it, where it can win. */
  loading(world: World, { name, entry }: Candidate): Copy[] {
    return this.model.checkedSourcesOf(entry.store).flatMap((source) => {
      const copy = world.contenders(this.model.loaderOf(source), name).find(({ stop }) => stop.source === source);
      return copy && !this.isOrphan(world, copy) ? [copy] : [];
    });
  }

  shapeOf({ entry }: Copy): Shape | undefined {
    return this.model.reader.shape(entry);
  }

  usesOf(entry: Entry): Use[] {
    const known = this.uses.get(entry);
    if (known) return known;
    const uses = new Map<Reference, Use>();
    for (const { method, references } of this.model.reader.parse(entry, referencesByMethod) ?? []) {
      const caller = { name: method.name, descriptor: method.descriptor };
      for (const reference of references)
        getOrCreate(uses, reference, () => ({ reference, methods: [] })).methods.push(caller);
    }
    if ((this.cachedUses += uses.size) > MAX_CACHED_USES) {
      this.uses.clear();
      this.cachedUses = uses.size;
    }
    return getOrCreate(this.uses, entry, () => [...uses.values()]);
  }

  /**
   * An anonymous, local or private class is made only by the class around it. When another version of that class
   * wins and has never heard of it, it is dead code.
   */
  private isOrphan(world: World, copy: Copy, depth = 0): boolean {
    const { name, entry, stop } = copy;
    const outerByName = name.slice(0, Math.max(0, name.indexOf("$", name.lastIndexOf("/") + 2)));
    if (outerByName === "" || depth > 16 || this.model.classes.entriesOf(outerByName).length < 2) return false;
    const { reader } = this.model;
    const nesting = reader.nesting(entry);
    if (nesting?.outer === undefined) return false;
    const outers = world.contenders(stop.loader, nesting.outer);
    const isPrivate = (): boolean =>
      reader.parse(entry, (file) =>
        innerClasses(file).some((row) => row.name === name && has(row, ACC.PRIVATE | ACC.SYNTHETIC)),
      ) ?? false;
    const isMadeBy = (outer: Copy): boolean =>
      (outer.entry.store === entry.store || this.innerNames(outer.entry).has(name)) &&
      !this.isOrphan(world, outer, depth + 1);
    return outers.length > 0 && !outers.some(isMadeBy) && (nesting.kind === "local" || isPrivate());
  }

  private innerNames(entry: Entry): Set<string> {
    return getOrCreate(
      this.listedInner,
      entry,
      () => new Set(this.model.reader.parse(entry, innerClasses)?.map(({ name }) => name)),
    );
  }
}
