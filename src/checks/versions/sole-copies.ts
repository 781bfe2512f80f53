import { PREVIEW_MINOR_VERSION, releaseOf } from "../../classfile/class-file.js";
import type { ClassRow } from "../../classfile/class-row.js";
import type { Contents } from "../../index/contents.js";
import { perObject } from "../../base/collections.js";
import { hasPackage, type ClassLookup } from "../../jvm/class-lookup.js";
import type { Loader } from "../../loaders/loader.js";
import { jarFacts } from "../../sources/jar-facts.js";

/** The classes that a loader surely finds, and can define: nearly all. They are known by hash, with no lookup by name. */
export class SoleCopies {
  private readonly known: (ClassRow | null | undefined)[];

  constructor(
    private readonly lookup: ClassLookup,
    private readonly loader: Loader,
  ) {
    this.known = new Array<undefined>(lookup.index.size).fill(undefined);
  }

  /** The number of the only class file with this hash; -1 if there is none, or several. */
  numberOf(hash: number): number {
    const { index } = this.lookup;
    const number = index.firstWith(hash);
    return number >= 0 && index.nextWith(number) < 0 ? number : -1;
  }

  /** Null unless the loader gets that file for the hash, and its format is sound. */
  rowOf(number: number, hash: number): ClassRow | null {
    const known = this.known[number];
    return known === undefined ? (this.known[number] = this.check(number, hash)) : known;
  }

  private check(number: number, hash: number): ClassRow | null {
    const { table, classes, release = Infinity } = this.lookup.tree;
    const row = table.soundRow(number);
    if (row?.nameHash !== hash || row.minorVersion === PREVIEW_MINOR_VERSION) return null;
    return releaseOf(row.majorVersion) <= release && this.isInFullView(classes.holderOf(number)) ? row : null;
  }

  /** Whether nothing comes between the loader and any class of a store. */
  private readonly isInFullView = perObject(({ store, packages }: Contents): boolean => {
    const { lookup } = this;
    const [stop, other] = lookup.route(this.loader).get(store) ?? [];
    if (!stop || other || stop.filters.length > 0 || stop.loader.role === "jdk") return false;
    if (lookup.isRemoved(stop.source) || jarFacts(store).fault) return false;
    const rivals = [...lookup.tree.ownSourcesOf(lookup.tree.root), ...stop.owners.map(({ source }) => source)];
    return ![...packages].some((name) => rivals.some((rival) => hasPackage(lookup.index, rival, name)));
  });
}
