import { jarFacts, metaEntries } from "./jar-facts.js";
import type { Entry, Store } from "./store.js";

const VERSIONED = /^META-INF\/versions\/([1-9]\d{0,8})\/(?!META-INF\/)(.+)$/;
const NO_PACKAGE = /^((META|BOOT|WEB|APP)-INF)?\//;
const BASE_RELEASE = 8;

/**
 * Visits each file under the name that a class loader finds it by. Where a name is visited twice the later visit
 * holds: the last of repeated entries, and the highest version that a multi-release jar has for `release`.
 */
export function visitEntries(store: Store, release: number, visit: (name: string, entry: Entry) => void): void {
  for (const entry of store.entries()) visit(entry.name, entry);
  if (release <= BASE_RELEASE || store.kind !== "jar" || !jarFacts(store).multiRelease) return;
  const versioned = metaEntries(store).flatMap((entry) => {
    const [, version, name] = VERSIONED.exec(entry.name) ?? [];
    return name && Number(version) >= BASE_RELEASE && Number(version) <= release
      ? [{ name, entry, version: Number(version) }]
      : [];
  });
  for (const { name, entry } of versioned.sort((a, b) => a.version - b.version)) visit(name, entry);
}

/** The internal name of the class that a loader would look for at this path, if any would. */
export function classAt(path: string): string | undefined {
  // A dot in a class name becomes a slash, so no look-up reaches a path with another dot in it.
  if (!path.endsWith(".class") || path.indexOf(".") !== path.length - 6) return undefined;
  if (NO_PACKAGE.test(path) || path.includes("\\")) return undefined;
  const name = path.slice(0, -6);
  return name === "" || name === "module-info" || name.endsWith("/module-info") ? undefined : name;
}
