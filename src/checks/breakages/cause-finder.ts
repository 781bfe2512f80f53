import { perObject, unique } from "../../base/collections.js";
import type { CallingMethod } from "../../classfile/references.js";
import type { Source } from "../../classpath/source.js";
import type { Loader } from "../../loaders/loader.js";
import { linkerOf, type Finder, type Linker } from "../../jvm/linker.js";
import { isFault, type Fault, type Outcome } from "../../jvm/type.js";
import { orderOf, type Copy, type ClassLookup } from "../../jvm/class-lookup.js";
import { distinctCopies, linkingIdentity } from "../../jvm/distinct-copies.js";
import { inEveryOrder, MAX_ORDERS } from "../../jvm/open-orders.js";
import { SettledOrders } from "../../jvm/settled-orders.js";
import type { ReferenceKind } from "../../result/index.js";
import type { Breakage, Question } from "../model/breakage.js";

/** A hidden copy that would pass a question, and the winner that it would replace. */
interface Cure {
  /** The loader whose lookup met the duplicate. */
  view: Loader;
  failsWith: Copy;
  linksWith: Copy;
}

/** A fault, and the duplicate that is to blame for it. */
export interface Blame extends Cure {
  fault: Fault;
  question: Breakage["question"];
  certain: boolean;
  /** For the order in which it fails. */
  linker: Linker;
}

interface Trial {
  outcome: Outcome;
  find: Finder;
  /** The duplicated classes that the question looked up. */
  met: { view: Loader; chosen: Copy; all: Copy[] }[];
}

// Each hidden copy is tried alone as a cure; whole sources, which cost more, only up to this many.
const MAX_SOURCES_TRIED = 32;

/** Decides whether a question fails in an arrangement, and whether a hidden copy would have passed it. */
export class CauseFinder {
  readonly linker: Linker;
  private readonly orders: SettledOrders;

  private constructor(readonly lookup: ClassLookup) {
    this.linker = linkerOf(lookup);
    this.orders = new SettledOrders(this.linker);
  }

  static readonly of = perObject((lookup: ClassLookup) => new CauseFinder(lookup));

  /** False if it is sure to pass, which is quick to see. `pinned` must load for the question to mean anything. */
  mayFail(pinned: Copy[], ask: Question): boolean {
    return this.lookup.tree.hasOpenOrder ? this.orders.mayFail(pinned, ask) : isFault(ask(this.linker));
  }

  blame(pinned: Copy[], ask: Question): Blame | undefined {
    return this.mayFail(pinned, ask) ? this.blameInTrials(pinned, ask) : undefined;
  }

  private blameInTrials(pinned: Copy[], ask: Question): Blame | undefined {
    const trials = [...inEveryOrder(this.lookup, pinned, (find) => this.run(find, ask))];
    for (const trial of trials) {
      const fault = trial.outcome;
      const cure = isFault(fault) && this.findCure(trial, fault, ask);
      if (!cure) continue;
      const certain =
        trials.length < MAX_ORDERS &&
        trials.every(({ outcome }) => isFault(outcome)) &&
        orderOf(this.lookup.copies(cure.view, cure.failsWith.name)) !== "assumed" &&
        pinned.every(({ stop, name }) => orderOf(this.lookup.copies(stop.loader, name)) === "fixed");
      return { ...cure, fault, question: { pinned, ask }, certain, linker: this.linker.choosing(trial.find) };
    }
    return undefined;
  }

  /** In some order, whether or not a hidden copy is to blame. */
  fails(pinned: Copy[], ask: Question): boolean {
    if (!this.lookup.tree.hasOpenOrder) return isFault(ask(this.linker));
    return [...inEveryOrder(this.lookup, pinned, (find) => ask(this.linker.choosing(find)))].some(isFault);
  }

  private run(find: Finder, ask: Question): Trial {
    const met = new Map<Copy[], Trial["met"][number]>();
    const outcome = ask(
      this.linker.choosing((view, name) => {
        const chosen = find(view, name);
        // The original still has the copies that an edit removes.
        const all = this.lookup.original.copies(view, name);
        if (chosen && all.length > 1) met.set(all, { view, chosen, all });
        return chosen;
      }),
    );
    return { outcome, find, met: [...met.values()] };
  }

  /** Each hidden copy that would pass the question by itself, in the order as it is listed. */
  curesOf(ask: Question): Cure[] {
    const trial = this.run((loader, name) => this.lookup.find(loader, name), ask);
    return rivalsIn(trial).filter((rival) => this.curesAlone(trial, rival, ask));
  }

  /** First one hidden class alone, which names the culprit; then a whole hidden source. */
  private findCure(trial: Trial, { target }: Fault, ask: Question): Cure | undefined {
    const isTarget = ({ failsWith }: Cure): number => Number(failsWith.name === target);
    const rivals = rivalsIn(trial).sort((a, b) => isTarget(b) - isTarget(a));
    const alone = rivals.find((rival) => this.curesAlone(trial, rival, ask));
    if (alone) return alone;
    const source = unique(rivals.map(({ linksWith }) => linksWith.stop.source))
      .slice(0, MAX_SOURCES_TRIED)
      .find((one) => this.links(trial, (loader, name) => this.copyIn(one, loader, name), ask));
    return rivals.find(({ linksWith }) => linksWith.stop.source === source);
  }

  private curesAlone(trial: Trial, { view, linksWith: copy }: Cure, ask: Question): boolean {
    const prefer: Finder = (loader, name) =>
      name !== copy.name ? undefined : loader === view ? copy : this.copyIn(copy.stop.source, loader, name);
    return this.links(trial, prefer, ask);
  }

  private links({ find }: Trial, prefer: Finder, ask: Question): boolean {
    return ask(this.linker.choosing((loader, name) => prefer(loader, name) ?? find(loader, name))) === "links";
  }

  private copyIn(source: Source, loader: Loader, name: string): Copy | undefined {
    const copies = this.lookup.original.copies(loader, name);
    return copies.length > 1 ? copies.find(({ stop }) => stop.source === source) : undefined;
  }
}

/** Each hidden copy that links otherwise than the one that the trial used. */
function rivalsIn({ met }: Trial): Cure[] {
  return met.flatMap(({ view, chosen, all }) =>
    distinctCopies(all)
      .filter((other) => linkingIdentity(other) !== linkingIdentity(chosen))
      .map((other) => ({ view, failsWith: chosen, linksWith: other })),
  );
}

export function toBreakage(
  blame: Blame,
  caller: Copy,
  method: CallingMethod | undefined,
  reference: ReferenceKind,
): Breakage {
  const { fault, question, view, certain } = blame;
  const failsWith = blame.failsWith.stop.source;
  const linksWith = blame.linksWith.stop.source;
  const duplicate = blame.failsWith.name;
  return {
    kind: "classes",
    fault,
    question,
    caller,
    method,
    reference,
    duplicate,
    view,
    failsWith,
    linksWith,
    certain,
  };
}
