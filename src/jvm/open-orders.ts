import { getOrCreate } from "../base/collections.js";
import type { Entry } from "../sources/store.js";
import type { Finder } from "./linker.js";
import type { Copy, ClassLookup } from "./class-lookup.js";
import { areInterchangeable } from "./distinct-copies.js";
import { Ordering } from "./ordering.js";

// One reference rarely meets more than two or three open choices; this bounds the rest.
export const MAX_ORDERS = 64;

/** Picks one of several copies that could each load, or none. `rivals` are all that are tied, ruled out or not. */
type Chooser = (options: Copy[], rivals: Copy[]) => Copy | undefined;

/** One of some tied copies comes first. */
export interface Decision {
  copy: Copy;
  rivals: Copy[];
}

/** What it takes for these copies to load. */
export function decisionsFor(lookup: ClassLookup, pinned: Copy[]): Decision[] {
  return pinned.map((copy) => ({ copy, rivals: lookup.contenders(copy.stop.loader, copy.name) }));
}

/**
 * Lookups in an order that follows these decisions; undefined if there is none. A choice between tied copies puts one
 * source before the others, and later choices respect that: no lookup sees an impossible mixture.
 */
export function finderInOrder(lookup: ClassLookup, decisions: Decision[], choose: Chooser): Finder | undefined {
  const ordering = new Ordering();
  if (!decisions.every(({ copy, rivals }) => ordering.choose(copy, rivals))) return undefined;
  // Which of these loads decides nothing, but a later decision must not bring a second class of the same name.
  let taken: Map<Entry | undefined, Entry | undefined> | undefined;
  const sameAsBefore = (rivals: Copy[], [first]: Copy[]): Copy | undefined => {
    const entry = getOrCreate(
      (taken ??= new Map<Entry | undefined, Entry | undefined>()),
      rivals[0]?.entry,
      () => first?.entry,
    );
    return first?.entry === entry ? first : (rivals.find((rival) => rival.entry === entry) ?? first);
  };
  return (loader, name) => {
    const copies = lookup.copies(loader, name);
    if (copies.length < 2 || copies[0]?.stop.rank !== copies[1]?.stop.rank) return lookup.find(loader, name);
    const contenders = lookup.contenders(loader, name);
    const options = ordering.allowed(contenders);
    if (areInterchangeable(lookup.tree, copies)) return sameAsBefore(contenders, options);
    if (options.length < 2) return options[0];
    const chosen = choose(options, contenders);
    if (chosen) ordering.choose(chosen, contenders);
    return chosen;
  };
}

/** Runs `trial` once for each order of the sources that matters to it. */
export function* inEveryOrder<T>(lookup: ClassLookup, pinned: Copy[], trial: (find: Finder) => T): Generator<T> {
  const decisions = decisionsFor(lookup, pinned);
  const scripts: number[][] = [[]];
  for (let count = 0, script = scripts.pop(); script && count < MAX_ORDERS; count++, script = scripts.pop()) {
    const planned = script;
    const made: number[] = [];
    let isRunning = true;
    const find = finderInOrder(lookup, decisions, (options) => {
      if (!isRunning) return options[0];
      const choice = planned[made.length];
      if (choice === undefined) {
        for (let other = Math.min(options.length, MAX_ORDERS) - 1; other > 0; other--) scripts.push([...made, other]);
      }
      made.push(choice ?? 0);
      return options[choice ?? 0];
    });
    if (!find) return;
    const result = trial(find);
    // The caller may keep the finder, to ask further questions of the same order.
    isRunning = false;
    yield result;
  }
}
