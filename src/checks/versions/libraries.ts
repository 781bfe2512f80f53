import { getOrCreate, perObject } from "../../base/collections.js";
import { ACC, has } from "../../classfile/access-flags.js";
import { coordinatesOfSource, type Source } from "../../classpath/source.js";
import { versionOf } from "../../classpath/versions.js";
import type { ClassLookup } from "../../jvm/class-lookup.js";
import { ancestorsOf, type Type } from "../../jvm/type.js";
import type { Loader } from "../../loaders/loader.js";
import type { Stop } from "../../loaders/route.js";
import { dotted, internalPackage } from "../../names/convert.js";
import { removedApiOf } from "../../names/removed-apis.js";
import { artifactOf } from "../../sources/coordinates.js";
import type { Store } from "../../sources/store.js";
import { dependenciesOf, expectationOf } from "./built-against.js";

const holdersByPackage = perObject<ClassLookup, Map<Loader, Map<string, Source[]>>>(() => new Map());

/** The sources from which a loader gets classes of a package, those with the most first. */
export function holdersOf(lookup: ClassLookup, loader: Loader, packageName: string): Source[] {
  const known = getOrCreate(holdersByPackage(lookup), loader, () => new Map<string, Source[]>());
  return getOrCreate(known, packageName, () => {
    const counts = new Map<Source, number>();
    const route = lookup.route(loader);
    const positionOf = (store: Store): number => route.get(store)?.[0]?.position ?? 0;
    const stores = lookup.index.storesWithPackage(packageName).filter((store) => route.has(store));
    for (const store of stores.sort((a, b) => positionOf(a) - positionOf(b))) {
      const contents = lookup.index.contentsOf(store);
      // Those that no other store has are all found alike.
      let ofUnshared: Stop | undefined;
      for (const position of contents.positionsIn(packageName)) {
        const find = (): Stop | undefined => lookup.find(loader, contents.nameAt(position))?.stop;
        const stop = lookup.index.isShared(contents.first + position) ? find() : (ofUnshared ??= find());
        if (stop?.source.store === store && stop.loader.role !== "jdk")
          counts.set(stop.source, (counts.get(stop.source) ?? 0) + 1);
      }
    }
    return [...counts].sort(([, a], [, b]) => b - a).map(([source]) => source);
  });
}

/**
 * The jar that an absent class would be in, if its library is there: the one with the class around it, or with its
 * package. Undefined if that is the caller's own jar, which another version of nothing else would mend.
 */
export function libraryOf(lookup: ClassLookup, loader: Loader, name: string, caller: Source): Source | undefined {
  // It is there, and out of this loader's sight.
  if (lookup.copies(loader, name).length > 0 || (loader.container && lookup.index.entriesOf(name).length > 0))
    return undefined;
  const outer = name.includes("$", 1) ? lookup.find(loader, name.slice(0, name.indexOf("$", 1)))?.stop : undefined;
  if (outer) return outer.source === caller || outer.loader.role === "jdk" ? undefined : outer.source;
  const holders = name.includes("/") ? holdersOf(lookup, loader, internalPackage(name)) : [];
  const holder = holders.find((one) => one === caller || !hasOnlyMarkers(lookup, one, internalPackage(name)));
  if (holder === caller || (holder && cameFromJdk(lookup, name, holder))) return undefined;
  return holder ?? libraryAbove(lookup, loader, name, caller);
}

/** A jar may copy a library's empty interfaces, to implement them without needing it, as Armeria does with Reactor's. */
function hasOnlyMarkers({ index, tree }: ClassLookup, { store }: Source, packageName: string): boolean {
  const contents = index.contentsOf(store);
  return contents.positionsIn(packageName).every((position) => {
    const row = tree.table.passingRow(contents.entryAt(position));
    return !!row && has(row, ACC.INTERFACE) && !has(row, ACC.ANNOTATION) && !row.hasMembers;
  });
}

/** The class has left the JDK, and the jar only shares its package, as jsr305 does with `javax.annotation.Generated`. */
function cameFromJdk({ index }: ClassLookup, name: string, holder: Source): boolean {
  const isRemoved = (one: string): boolean => removedApiOf(dotted(one)) !== undefined;
  return isRemoved(name) && !index.contentsOf(holder.store).namesIn(internalPackage(name)).some(isRemoved);
}

/**
 * A whole package may come or go with a version. We take it so if the caller's POM asks for another feature release of
 * the jar that has the package above, and for no other jar of that group that is absent.
 */
function libraryAbove(lookup: ClassLookup, loader: Loader, name: string, caller: Source): Source | undefined {
  const above = internalPackage(internalPackage(name));
  const [holder] = above.includes("/") ? holdersOf(lookup, loader, above) : [];
  const expected = holder && holder !== caller ? expectationOf(caller, holder) : undefined;
  const featureRelease = (version?: string): string | undefined => version?.split(".", 2).join();
  if (
    !holder ||
    expected?.version === undefined ||
    expected.isOptional ||
    featureRelease(expected.version) === featureRelease(versionOf(holder))
  )
    return undefined;
  const present = new Set(lookup.tree.sources.map((source) => artifactOf(coordinatesOfSource(source) ?? "")));
  const [group = ""] = coordinatesOfSource(holder)?.split(":") ?? [];
  const lacksCompanion = dependenciesOf(caller).some(
    ({ artifact }) => artifact.startsWith(group) && !present.has(artifact),
  );
  return lacksCompanion ? undefined : holder;
}

/** Whether a class is neither this jar's nor the JDK's. */
export function isForeign({ copy, loader }: Type, jar: Source): boolean {
  return loader.role !== "jdk" && !!copy && copy.stop.source !== jar;
}

/** The class itself or the nearest one above it that is foreign to the caller's jar. */
export function foreignAncestor(type: Type, caller: Source): Type | undefined {
  for (let above: Type | undefined = type; above; above = above.superclass) if (isForeign(above, caller)) return above;
  return ancestorsOf(type).find((one) => isForeign(one, caller));
}
