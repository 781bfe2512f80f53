import { jarFacts } from "../../sources/jar-facts.js";
import type { Copy } from "../world.js";

/** Equal for copies that would link alike: the same checksum and loader, in jars whose manifests are equally sound. */
export function linkingIdentity({ entry, stop }: Copy): unknown {
  const isSound = jarFacts(entry.store).fault === undefined;
  return entry.crc === undefined ? stop.source : `${entry.crc} ${entry.size ?? 0} ${String(isSound)} ${stop.loader.id}`;
}

/** The first of each kind. */
export function distinctCopies(copies: Copy[]): Copy[] {
  if (copies.length <= 2) return copies;
  const seen = new Set<unknown>();
  return copies.filter((copy) => seen.size < seen.add(linkingIdentity(copy)).size);
}
