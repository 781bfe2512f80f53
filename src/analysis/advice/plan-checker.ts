import { getOrCreate, unique } from "../../base/collections.js";
import type { Source } from "../../classpath/source.js";
import { dotted } from "../../names/convert.js";
import { javaMember } from "../../names/descriptors.js";
import { isHarmless } from "../../result/severity.js";
import type { BreakageFinder } from "../breakages/finder.js";
import { findingKey, type Finding } from "../breakages/finding.js";
import { Judge } from "../breakages/judge.js";
import { isSplit, type Watchlist } from "../breakages/watchlist.js";
import type { ComparedClash } from "../compare-copies.js";
import type { Group } from "../group.js";
import { findSplitPackages } from "../hazards/module-hazards.js";
import type { PackageHazards } from "../hazards/package-hazards.js";
import { defineClass } from "../linking/define.js";
import { resolveReference } from "../linking/resolve.js";
import { isFault, type Fault } from "../linking/type.js";
import type { Model } from "../model.js";
import type { Copy, Plan, World } from "../world.js";
import { lostClasses, lostServices, strandedCallers, type Objection } from "./losses.js";

export interface Tools {
  model: Model;
  watchlist: Watchlist;
  hazards: PackageHazards;
  /** Absent when no copies differ in a way that callers could notice, so that none were read. */
  finder: BreakageFinder | undefined;
}

/** Resolves again as if a plan were done. */
export class PlanChecker {
  private readonly clashesBySource = new Map<Source, ComparedClash[]>();
  private readonly known: Set<string>;

  constructor(
    private readonly tools: Tools,
    private readonly groups: Group[],
  ) {
    for (const { sources, clashes } of groups) {
      for (const source of sources) {
        const own = getOrCreate(this.clashesBySource, source, (): ComparedClash[] => []);
        for (const clash of clashes) own.push(clash);
      }
    }
    this.known = new Set(groups.flatMap(({ findings }) => findings.map(findingKey)));
  }

  /** Why the plan will not do for this conflict, cheapest check first. It yields undefined where it may pause. */
  *objections(group: Group, plan: Plan): Generator<Objection | undefined> {
    const { model, finder, hazards } = this.tools;
    const after = model.world.after(plan);
    const losing = unique([...plan.removed, ...(plan.steps.size > 0 ? this.hiddenBy(group, after) : [])]);
    for (const source of losing) {
      const lost = lostClasses(model, group.view, source, after);
      if (finder) yield* strandedCallers(model, finder, source, lost, after);
      else if (lost[0] !== undefined)
        yield { needed: source, by: source, caller: dotted(lost[0]), needs: dotted(lost[0]) };
      yield* lostServices(model, group.view, source, lost, after);
    }

    const toCure = new Set(group.findings.map(findingKey));
    const isObjection = (finding: Finding): boolean =>
      toCure.has(findingKey(finding)) || !this.known.has(findingKey(finding));
    const involved = new Set([...losing, ...plan.moves.map(({ first }) => first), ...group.sources]);
    for (const hazard of [...hazards.find(after, involved), ...findSplitPackages(model, after)]) {
      const remains =
        hazard.kind === group.kind &&
        hazard.view === group.view &&
        hazard.names.some((name) => group.names.includes(name));
      yield* hazard.findings.filter((finding) => remains || !this.isKnownHazard(hazard, finding)).map(objectionTo);
    }
    if (!finder) return;

    const changed = this.changedClashes(after, plan, involved);
    const crossesLoaders = changed.some(
      ({ name, view }) => after.find(view, name)?.stop.loader !== model.world.find(view, name)?.stop.loader,
    );
    const split = crossesLoaders
      ? this.groups.flatMap(({ clashes }) => clashes).filter((clash) => isSplit(after, clash))
      : [];
    const toRecheck = group.findings.length > 0 ? group.clashes : [];
    const suspects = this.tools.watchlist.suspects(
      after,
      new Set([...toRecheck, ...changed, ...split]),
      finder.references,
    );
    const judge = new Judge(model, after);
    for (const finding of finder.find(judge, suspects))
      yield finding && isObjection(finding) ? objectionTo(finding) : undefined;
    for (const clash of changed) if (!isHarmless(clash.comparison)) yield this.checkNewWinner(judge, finder, clash);
  }

  private isKnownHazard(hazard: Group, { fault }: Finding): boolean {
    const packageName = fault.target.slice(0, Math.max(0, fault.target.lastIndexOf("/")));
    return this.groups.some(
      ({ kind, view, names }) => kind === hazard.kind && view === hazard.view && names.includes(packageName),
    );
  }

  /** The sources that a changed configuration takes out of the view. */
  private hiddenBy({ view }: Group, after: World): Source[] {
    const visible = (world: World): Source[] => [...world.route(view).values()].flat().map(({ source }) => source);
    const still = new Set(visible(after));
    return visible(this.tools.model.world).filter((source) => !still.has(source));
  }

  private changedClashes(after: World, plan: Plan, involved: Set<Source>): ComparedClash[] {
    const { world } = this.tools.model;
    const candidates = (plan.steps.size > 0 ? [...this.clashesBySource.keys()] : [...involved]).map(
      (one) => this.clashesBySource.get(one) ?? [],
    );
    return unique(candidates.flat()).filter(({ view, name }) => {
      const before = new Set(world.contenders(view, name).map(({ stop }) => stop.source));
      return after.contenders(view, name).some(({ stop }) => !before.has(stop.source));
    });
  }

  /** A class that was hidden may not fit its surroundings, duplicated or not. */
  private checkNewWinner(
    judge: Judge,
    { callers }: BreakageFinder,
    { view, name }: ComparedClash,
  ): Objection | undefined {
    const [old, winner] = [this.tools.model.world.find(view, name), judge.world.find(view, name)];
    if (!old || !winner?.stop.loader.checked || callers.loading(judge.world, winner).length === 0) return undefined;
    const faultsOf = (copy: Copy, { linker }: Judge): Fault[] =>
      [
        defineClass(linker, copy),
        ...callers.usesOf(copy.entry).map(({ reference }) => resolveReference(linker, copy, reference)),
      ].filter(isFault);
    const faults = faultsOf(winner, judge);
    if (faults.length === 0) return undefined;
    const existing = new Set(faultsOf(old, new Judge(this.tools.model, this.tools.model.world)).map(neededBy));
    const fault = faults.find((one) => !existing.has(neededBy(one)));
    return fault && { needed: old.stop.source, by: winner.stop.source, caller: dotted(name), needs: neededBy(fault) };
  }
}

function neededBy({ target, member }: Fault): string {
  return member ? javaMember(dotted(target), member.name, member.descriptor) : dotted(target);
}

export function objectionTo({ fault, caller, linksWith, failsWith }: Finding): Objection {
  return {
    needed: linksWith ?? failsWith,
    by: caller.stop.source,
    caller: dotted(caller.name),
    needs: neededBy(fault),
  };
}
