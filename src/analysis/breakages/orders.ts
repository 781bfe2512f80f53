import type { Source } from "../../classpath/source.js";
import type { Finder } from "../linking/linker.js";
import type { Copy, World } from "../world.js";

// One reference rarely meets more than two or three open choices; this bounds the rest.
export const MAX_ORDERS = 64;

/**
 * Runs `trial` once for each order of the sources that matters to it and lets `pinned` load. A choice between tied
 * copies puts one source before the others, and later choices respect that: no trial sees an impossible mixture.
 */
export function* inEveryOrder<T>(world: World, pinned: Copy[], trial: (find: Finder) => T): Generator<T> {
  const scripts: number[][] = [[]];
  for (let count = 0, script = scripts.pop(); script && count < MAX_ORDERS; count++, script = scripts.pop()) {
    const ordering = new Ordering();
    const rivalsOf = (copy: Copy): Copy[] => world.contenders(copy.stop.loader, copy.name);
    if (!pinned.every((copy) => ordering.choose(copy, rivalsOf(copy)))) return;

    const planned = script;
    const made: number[] = [];
    let isRunning = true;
    const result = trial((loader, name) => {
      const copies = world.copies(loader, name);
      if (copies.length < 2 || copies[0]?.stop.rank !== copies[1]?.stop.rank) return world.find(loader, name);
      const contenders = world.contenders(loader, name);
      const options = contenders.filter((copy) => ordering.allows(copy, contenders));
      let choice = 0;
      if (options.length > 1 && isRunning) {
        const isNew = made.length >= planned.length;
        if (isNew)
          for (let other = Math.min(options.length, MAX_ORDERS) - 1; other > 0; other--) scripts.push([...made, other]);
        made.push((choice = planned[made.length] ?? 0));
      }
      const chosen = options[choice];
      if (chosen) ordering.choose(chosen, contenders);
      return chosen;
    });
    // The caller may keep the finder, to ask further questions of the same order.
    isRunning = false;
    yield result;
  }
}

/** A partial order of sources. */
class Ordering {
  private readonly predecessors = new Map<Source, Set<Source>>();

  allows({ stop }: Copy, rivals: Copy[]): boolean {
    const earlier = new Set(this.predecessors.get(stop.source));
    if (earlier.size === 0) return true;
    for (const source of earlier) for (const before of this.predecessors.get(source) ?? []) earlier.add(before);
    return !rivals.some((rival) => earlier.has(rival.stop.source));
  }

  /** False if a rival already comes first. */
  choose(copy: Copy, rivals: Copy[]): boolean {
    if (!this.allows(copy, rivals)) return false;
    for (const { stop } of rivals) {
      if (stop.source === copy.stop.source) continue;
      this.predecessors.set(
        stop.source,
        (this.predecessors.get(stop.source) ?? new Set<Source>()).add(copy.stop.source),
      );
    }
    return true;
  }
}
