import { getOrCreate } from "../../base/collections.js";
import { isHarmless } from "../../result/severity.js";
import { jarFacts } from "../../sources/jar-facts.js";

import type { ComparedClash } from "../compare-copies.js";
import type { Model } from "../model.js";
import type { Candidate, ReferenceIndex } from "../references/reference-index.js";
import type { Copy, World } from "../world.js";
import { driftBetween, type Drift } from "./drift.js";
import { Hierarchy } from "./hierarchy.js";
import { Suspects } from "./suspects.js";

/** Whether two loaders each define the class. */
export function isSplit(world: World, { name, view }: ComparedClash): boolean {
  const copies = world.copies(view, name);
  const definer = copies[0]?.stop.loader;
  return copies.some(
    ({ stop }) => stop.loader !== definer && world.find(stop.loader, name)?.stop.loader === stop.loader,
  );
}

/** Turns duplicates into suspects, for the world as it is or after a plan. */
export class Watchlist {
  readonly hierarchy: Hierarchy;

  constructor(private readonly model: Model) {
    this.hierarchy = new Hierarchy(model);
  }

  /** From each copy that could win to each other copy. */
  driftsOf(world: World, clash: ComparedClash): Drift[] {
    if (isHarmless(clash.comparison) && !clash.copies.some(({ entry }) => jarFacts(entry.store).fault)) return [];
    const others = distinct(clash.copies);
    return distinct(world.contenders(clash.view, clash.name)).flatMap((winner) =>
      others.flatMap((hidden) =>
        hidden.entry === winner.entry ? [] : (driftBetween(this.model, this.hierarchy, winner, hidden) ?? []),
      ),
    );
  }

  suspects(world: World, clashes: Iterable<ComparedClash>, references: ReferenceIndex): Suspects {
    const copiesOf = (name: string): Candidate[] =>
      this.model.classes.entriesOf(name).map((entry) => ({ name, entry }));
    const suspects = new Suspects(references, copiesOf);
    for (const clash of clashes) {
      for (const drift of this.driftsOf(world, clash)) suspects.addDrift(clash.name, drift);
      if (isSplit(world, clash)) suspects.addSplit(clash.name);
    }
    return suspects;
  }
}

// Bounds the pairs for one class in very many versions; the judge tries no more cures than this either.
const MAX_VERSIONS = 32;

/** One copy for each checksum. The first two always stay: they may differ only in their jar's manifest. */
function distinct(copies: Copy[]): Copy[] {
  if (copies.length <= 2) return copies;
  const byChecksum = new Map<unknown, Copy>();
  copies.forEach((copy, position) =>
    getOrCreate(byChecksum, position === 1 ? copy : (copy.entry.crc ?? copy), () => copy),
  );
  return [...byChecksum.values()].slice(0, MAX_VERSIONS);
}
