import type { Source } from "../../classpath/source.js";
import { hasPackage, type ClassLookup } from "../../jvm/class-lookup.js";
import type { Loader } from "../../loaders/loader.js";
import { jarFacts } from "../../sources/jar-facts.js";

/** Whether nothing comes between a loader and any class of one of its own sources, as is nearly always so. */
export function isInFullView(lookup: ClassLookup, loader: Loader, source: Source): boolean {
  const { tree, index } = lookup;
  const [stop, other] = lookup.route(loader).get(source.store) ?? [];
  if (stop?.source !== source || other || stop.filters.length > 0) return false;
  if (lookup.isRemoved(source) || jarFacts(source.store).fault) return false;
  const rivals = [...tree.ownSourcesOf(tree.root), ...stop.owners.map((owner) => owner.source)];
  const { packages } = index.contentsOf(source.store);
  return ![...packages].some((name) => rivals.some((rival) => hasPackage(index, rival, name)));
}
