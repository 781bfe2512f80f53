import { getOrCreate } from "../base/collections.js";
import type { Source } from "../classpath/source.js";
import type { Copy } from "./class-lookup.js";

/** A partial order of sources. */
export class Ordering {
  /** For each source, all that come before it, directly or not. */
  private readonly earlier = new Map<Source, Set<Source>>();

  /** Those of some tied copies that no other is known to precede. */
  allowed(rivals: Copy[]): Copy[] {
    return rivals.filter((copy) => !this.isPreceded(copy, rivals));
  }

  /** Puts a copy's source before its rivals'. False if one of them already comes first. */
  choose(copy: Copy, rivals: Copy[]): boolean {
    if (this.isPreceded(copy, rivals)) return false;
    const { source } = copy.stop;
    const later = new Set(rivals.map(({ stop }) => stop.source).filter((other) => other !== source));
    for (const [other, before] of this.earlier) if ([...before].some((one) => later.has(one))) later.add(other);
    for (const other of later) {
      const before = getOrCreate(this.earlier, other, () => new Set<Source>()).add(source);
      for (const one of this.earlier.get(source) ?? []) before.add(one);
    }
    return true;
  }

  private isPreceded({ stop }: Copy, rivals: Copy[]): boolean {
    const before = this.earlier.get(stop.source);
    if (before) for (const rival of rivals) if (before.has(rival.stop.source)) return true;
    return false;
  }
}
