import { at, groupBy } from "../../base/collections.js";
import type { Source } from "../../classpath/source.js";
import { internalPackage } from "../../names/convert.js";
import type { Advice, MavenRemoval, NoSafeFix } from "../../result/index.js";
import { isHarmless } from "../../result/severity.js";
import { artifactOf } from "../../sources/coordinates.js";
import type { Group } from "../group.js";
import type { Model } from "../model.js";
import { hasPackage, NO_CHANGE, type Plan } from "../world.js";
import { countLostResources, lostClasses, lostEntryPoint, type Objection } from "./losses.js";
import { optionsFor, sameArtifact, type Option } from "./options.js";
import { objectionTo, PlanChecker, type Tools } from "./plan-checker.js";

// Enough to show who needs what; the first is enough to reject a plan.
const MAX_OBJECTIONS = 5;

/** Gives each conflict its advice. Call it worst conflict first: later advice must fit what came before. */
export class Adviser {
  private readonly model: Model;
  private readonly checker: PlanChecker;
  private readonly neighbours = new Map<Source, Source[][]>();
  private readonly accepted = new Set<Plan>();

  constructor(tools: Tools, groups: Group[]) {
    this.model = tools.model;
    this.checker = new PlanChecker(tools, groups);
    for (const { sources } of groups) {
      for (const source of sources) this.neighbours.set(source, [...(this.neighbours.get(source) ?? []), sources]);
    }
  }

  async advise(group: Group, pause: () => Promise<void>): Promise<Advice[]> {
    const isQuiet = group.findings.length === 0 && group.clashes.every(({ comparison }) => isHarmless(comparison));
    const advice: Advice[] = [];
    const objections: Objection[] = [];
    for (const option of this.preferAccepted(optionsFor(this.model, group))) {
      // One removal and one other way; an alternative is worth the search only where something breaks.
      if (advice.length === (group.findings.length > 0 ? 2 : 1)) break;
      if (advice.some(({ kind }) => (kind === "remove") === (option.kind === "remove"))) continue;
      const offer = this.toAdvice(group, option);
      if (isQuiet && offer.kind === "remove" && offer.lostClasses + offer.lostResources > 0) continue;
      const found = await this.check(group, option, advice.length === 0, pause);
      if (option.kind === "remove") objections.push(...found);
      if (found.length > 0) continue;
      if (advice.length === 0) this.accepted.add(option.plan);
      advice.push(offer);
    }
    return advice.length > 0 || isQuiet ? advice : [this.noSafeFix(group, objections)];
  }

  /** One removal that settles several conflicts beats a different one for each. */
  private preferAccepted(options: Option[]): Option[] {
    const removed = new Set([...this.accepted].flatMap((plan) => plan.removed));
    const isSettled = ({ plan }: Option): boolean =>
      plan.removed.length > 0 && plan.removed.every((source) => removed.has(source));
    return [...options.filter(isSettled), ...options.filter((option) => !isSettled(option))];
  }

  private async check(
    group: Group,
    { plan }: Option,
    isFirst: boolean,
    pause: () => Promise<void>,
  ): Promise<Objection[]> {
    const objections = this.defeatsThePoint(group, plan);
    const plans = [plan, ...this.withClassPathChildren(plan), ...(isFirst ? this.withEarlierAdvice(plan) : [])];
    for (const one of plans) {
      if (objections.length > 0) return objections;
      for (const objection of this.checker.objections(group, one)) {
        // Past the first, take only those that come without further search.
        if (objection ? objections.push(objection) >= MAX_OBJECTIONS : objections.length > 0) break;
        if (this.model.workspace.run.isDue) await pause();
      }
    }
    return objections.length === 0 && isFirst ? this.entryPoints(group, plan) : objections;
  }

  /** Removing the caller does end the error. It is a fix only if the caller is part of the duplicated library. */
  private defeatsThePoint(group: Group, { removed }: Plan): Objection[] {
    if (group.kind !== "classes" || sameArtifact(group)) return [];
    const kept = group.sources.filter((source) => !removed.includes(source));
    const libraryRoots = new Set(group.names.map(internalPackage));
    const isLibrary = (packageName: string): boolean =>
      kept.some((source) => hasPackage(this.model.classes, source, packageName)) ||
      [...libraryRoots].some((root) => packageName.startsWith(`${root}/`));
    const finding = group.findings.find(
      ({ caller }) => removed.includes(caller.stop.source) && !isLibrary(internalPackage(caller.name)),
    );
    return finding ? [objectionTo(finding)] : [];
  }

  /** With none of the user's own classes in sight, the program to run may be in any jar. */
  private entryPoints(group: Group, plan: Plan): Objection[] {
    const { model } = this;
    if (group.view.container !== undefined || sameArtifact(group) || model.sources.some(({ own }) => own)) return [];
    const after = model.world.after(plan);
    const kept = group.sources.filter((source) => !plan.removed.includes(source));
    return plan.removed.flatMap(
      (source) => lostEntryPoint(model, source, lostClasses(model, group.view, source, after), kept) ?? [],
    );
  }

  /** What a removed jar's `Class-Path` brought in may go with it, or may be reached another way. Both must work. */
  private withClassPathChildren(plan: Plan): Plan[] {
    const removed = new Set(plan.removed);
    for (const source of this.model.sources) if (source.via && removed.has(source.via)) removed.add(source);
    return removed.size > plan.removed.length ? [{ ...plan, removed: [...removed] }] : [];
  }

  /** Two jars may each be safe to remove, and not both. */
  private withEarlierAdvice(plan: Plan): Plan[] {
    const sourcesOf = ({ removed, moves }: Plan): Source[] => [
      ...removed,
      ...moves.flatMap(({ first, before }) => [first, before]),
    ];
    const near = new Set([...new Set(sourcesOf(plan).flatMap((source) => this.neighbours.get(source) ?? []))].flat());
    const related = [...this.accepted].filter(
      (other) => other.steps.size + plan.steps.size > 0 || sourcesOf(other).some((source) => near.has(source)),
    );
    const all = [...related, plan];
    const combined: Plan = {
      removed: [...new Set(all.flatMap(({ removed }) => removed))],
      moves: all.flatMap(({ moves }) => moves),
      steps: new Map(all.flatMap(({ steps }) => [...steps])),
    };
    const size = ({ removed, moves, steps }: Plan): number => removed.length + moves.length + steps.size;
    return size(combined) > size(plan) ? [combined] : [];
  }

  private toAdvice(group: Group, option: Option): Advice {
    const { model } = this;
    const { plan } = option;
    const after = model.world.after(plan);
    const winner = after.find(group.view, at(group.names, 0))?.stop.source ?? at(group.sources, 0);
    if (option.kind === "configure") {
      const { setting, file, fragment } = option.remedy;
      return { kind: "configure", setting, file, fragment, winner: model.idOf(winner) };
    }
    if (option.kind === "reorder") {
      const { first, before } = at(plan.moves, 0);
      return {
        kind: "reorder",
        first: model.idOf(first),
        before: model.idOf(before === first ? at(group.sources, 1) : before),
      };
    }
    const maven = plan.removed.flatMap((source) => mavenRemoval(model, source));
    return {
      kind: "remove",
      sources: plan.removed.map(model.idOf),
      lostClasses: option.lost,
      lostResources: plan.removed.reduce(
        (sum, source) => sum + countLostResources(model, group.view, source, after),
        0,
      ),
      provided: group.view.role === "application" && model.loaderOf(winner).role === "server",
      ...(maven.length > 0 && { maven }),
    };
  }

  private noSafeFix(group: Group, objections: Objection[]): NoSafeFix {
    const { model } = this;
    const bySource = groupBy(
      [...group.findings.filter(({ linksWith }) => linksWith).map(objectionTo), ...objections],
      ({ needed }) => needed,
    );
    const needs = group.sources.map((source) => {
      const examples = [...groupBy(bySource.get(source) ?? [], ({ by }) => by).values()].map((list) => at(list, 0));
      return {
        source: model.idOf(source),
        neededBy: examples
          .sort((a, b) => Number(b.by.own) - Number(a.by.own) || Number(a.by === source) - Number(b.by === source))
          .map(({ by, caller, needs: what }) => ({ source: model.idOf(by), caller, needs: what })),
        uniqueClasses: lostClasses(model, group.view, source, model.world.after({ ...NO_CHANGE, removed: [source] }))
          .length,
      };
    });
    return { kind: "no-safe-fix", needs };
  }
}

function mavenRemoval(model: Model, source: Source): MavenRemoval[] {
  if (!source.maven) return [];
  const { coordinates, path, broughtBy } = source.maven;
  const artifact = artifactOf(coordinates);
  return [
    {
      source: model.idOf(source),
      artifact,
      direct: path.length === 1,
      broughtBy: broughtBy.filter((one) => one !== artifact),
    },
  ];
}
