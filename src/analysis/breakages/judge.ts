import { getOrCreate, unique } from "../../base/collections.js";
import type { Source } from "../../classpath/source.js";
import type { Loader } from "../../loaders/loader.js";
import { jarFacts } from "../../sources/jar-facts.js";
import { surelyDiffer } from "../compare-copies.js";
import { Linker, type Finder } from "../linking/linker.js";
import { isFault, type Fault, type Outcome } from "../linking/type.js";
import type { Model } from "../model.js";
import { orderOf, type Copy, type World } from "../world.js";
import { inEveryOrder } from "./orders.js";

export type Check = (linker: Linker) => Outcome;

/** A fault, and the duplicate that is to blame for it. */
export interface Blame {
  fault: Fault;
  /** The loader whose lookup met the duplicate. */
  view: Loader;
  failsWith: Copy;
  linksWith: Copy;
  certain: boolean;
  /** For the order in which it fails. */
  linker: Linker;
}

interface Trial {
  outcome: Outcome;
  find: Finder;
  /** The duplicated classes that the check looked up. */
  met: { view: Loader; chosen: Copy; others: Copy[] }[];
}

// With one class in a thousand jars, copies beyond this many distinct ones are not tried as a cure.
const MAX_ALTERNATIVES = 32;

/** Decides whether a check fails in a world, and whether a hidden copy would have passed it. */
export class Judge {
  /** For the world's listed order. It remembers every class, which makes the usual answer, "links", cheap. */
  readonly linker: Linker;
  private readonly distinctCopies = new Map<Copy[], Copy[]>();

  constructor(
    private readonly model: Model,
    readonly world: World,
  ) {
    this.linker = new Linker(model, (loader, name) => world.find(loader, name));
  }

  /** `pinned` are the classes that must load for the check to mean anything. */
  blame(pinned: Copy[], check: Check): Blame | undefined {
    if (!this.model.hasOpenOrder && !isFault(check(this.linker))) return undefined;
    const trials = [...inEveryOrder(this.world, pinned, (find) => this.run(find, check))];
    for (const trial of trials) {
      const cure = isFault(trial.outcome) ? this.findCure(trial, trial.outcome, check) : undefined;
      if (!cure) continue;
      const certain =
        trials.every(({ outcome }) => isFault(outcome)) &&
        orderOf(this.world.copies(cure.view, cure.failsWith.name)) !== "assumed" &&
        pinned.every(({ stop, name }) => orderOf(this.world.copies(stop.loader, name)) === "fixed");
      return { ...cure, certain, linker: new Linker(this.model, trial.find) };
    }
    return undefined;
  }

  private run(find: Finder, check: Check): Trial {
    const met = new Map<Copy[], Trial["met"][number]>();
    const outcome = check(
      new Linker(this.model, (view, name) => {
        const chosen = find(view, name);
        // The unchanged world still has the copies that a plan removes.
        const all = this.model.world.copies(view, name);
        if (chosen && all.length > 1 && !met.has(all)) {
          met.set(all, {
            view,
            chosen,
            others: this.distinct(all).filter(({ stop }) => stop.source !== chosen.stop.source),
          });
        }
        return chosen;
      }),
    );
    return { outcome, find, met: [...met.values()] };
  }

  /** First one hidden class alone, which names the culprit; then a whole hidden source. */
  private findCure({ find, met }: Trial, fault: Fault, check: Check): Omit<Blame, "certain" | "linker"> | undefined {
    const linksWith = (source: Source, onlyName?: string): boolean => {
      const preferring: Finder = (loader, name) => {
        const isAffected = onlyName === undefined || name === onlyName;
        const copies = isAffected ? this.model.world.copies(loader, name) : [];
        return (
          (copies.length > 1 ? copies.find(({ stop }) => stop.source === source) : undefined) ?? find(loader, name)
        );
      };
      return check(new Linker(this.model, preferring)) === "links";
    };
    const pairs = met
      .toSorted((a, b) => Number(b.chosen.name === fault.target) - Number(a.chosen.name === fault.target))
      .flatMap(({ view, chosen, others }) =>
        others.map((other) => ({ fault, view, failsWith: chosen, linksWith: other })),
      )
      .filter((pair) => mayLinkDifferently(pair.failsWith, pair.linksWith));
    const alone = pairs.find((pair) => linksWith(pair.linksWith.stop.source, pair.linksWith.name));
    if (alone) return alone;
    const source = unique(pairs.map((pair) => pair.linksWith.stop.source)).find((one) => linksWith(one));
    return pairs.find((pair) => pair.linksWith.stop.source === source);
  }

  private distinct(copies: Copy[]): Copy[] {
    return getOrCreate(this.distinctCopies, copies, () => {
      const kept: Copy[] = [];
      for (const copy of copies) {
        const isNew = kept.length < 2 || kept.every((other) => mayLinkDifferently(copy, other));
        if (isNew && kept.length < MAX_ALTERNATIVES) kept.push(copy);
      }
      return kept;
    });
  }
}

function mayLinkDifferently(a: Copy, b: Copy): boolean {
  const hasChecksums = a.entry.crc !== undefined && b.entry.crc !== undefined;
  return (
    !hasChecksums ||
    surelyDiffer(a.entry, b.entry) ||
    a.stop.loader !== b.stop.loader ||
    hasBadManifest(a) !== hasBadManifest(b)
  );
}

function hasBadManifest({ entry }: Copy): boolean {
  return jarFacts(entry.store).fault !== undefined;
}
