import { unique } from "../../base/collections.js";
import type { Source } from "../../classpath/source.js";
import type { Remedy } from "../../loaders/loader.js";
import { artifactOf } from "../../sources/coordinates.js";
import { jarFacts } from "../../sources/jar-facts.js";
import { fileName } from "../../sources/store.js";
import type { Group } from "../group.js";
import type { Model } from "../model.js";
import { coordinatesOfSource } from "../to-result/sources.js";
import { NO_CHANGE, type Plan } from "../world.js";
import { lostClasses } from "./losses.js";

export type Option =
  | {
      kind: "remove";
      plan: Plan;
      lost: number;
      /** The sources are mostly something else than the classes in conflict. */
      isDrastic: boolean;
    }
  | { kind: "reorder"; plan: Plan }
  | { kind: "configure"; plan: Plan; remedy: Remedy };

// With more sources than this, only the winner and the copies that callers need are tried as the one to keep.
const MAX_SOURCES_TRIED = 6;
// Removing a jar to be rid of less than a tenth of it is a last resort.
const DRASTIC_SHARE = 0.9;

/** `group:artifact`, if every source is a version of it. */
export function sameArtifact({ sources }: Group): string | null {
  const artifacts = unique(sources.map((source) => coordinatesOfSource(source)).map((one) => one && artifactOf(one)));
  return artifacts.length === 1 ? (artifacts[0] ?? null) : null;
}

/** What is worth checking for a conflict, most attractive first. */
export function optionsFor(model: Model, group: Group): Option[] {
  const removals = removalsFor(model, group);
  const [gentle, drastic] = [removals.filter((one) => !one.isDrastic), removals.filter((one) => one.isDrastic)];
  if (group.findings.length === 0) return gentle;
  const remedies = group.view.remedies?.(group) ?? [];
  const configured = remedies.map((remedy): Option => ({
    kind: "configure",
    remedy,
    plan: { ...NO_CHANGE, steps: remedy.steps },
  }));
  return [...gentle, ...configured, ...reordersFor(model, group), ...drastic];
}

export function isRemovable(model: Model, group: Group, source: Source): boolean {
  const loader = model.loaderOf(source);
  // Applications that we have not seen may depend on a server's library.
  return !source.own && loader.checked && (loader.role === "application" || group.view.role === "server");
}

function removalsFor(model: Model, group: Group): (Option & { kind: "remove" })[] {
  const { sources, findings, view } = group;
  const removable = sources.filter((source) => isRemovable(model, group, source));
  const needed = unique([...sources.slice(0, 1), ...findings.flatMap(({ linksWith }) => linksWith ?? [])]);
  const tried = sources.length > MAX_SOURCES_TRIED ? needed.slice(0, MAX_SOURCES_TRIED) : sources;
  const keepOne = newestFirst(group, tried).map((kept) => removable.filter((source) => source !== kept));
  const dropOne =
    findings.length > 0 ? tried.filter((source) => removable.includes(source)).map((source) => [source]) : [];
  const sets = [...keepOne.filter((set) => set.length === sources.length - 1 || findings.length > 0), ...dropOne];
  return [...new Map(sets.filter((set) => set.length > 0).map((set) => [set.map(model.idOf).join(), set])).values()]
    .map((removed) => {
      const plan = { ...NO_CHANGE, removed };
      const after = model.world.after(plan);
      const losses = removed.map((source) => lostClasses(model, view, source, after));
      const sizeOf = (position: number): number =>
        model.classes.contentsOf((removed[position] as Source).store).names.length;
      const isDrastic = losses.some((lost, position) => lost.length > DRASTIC_SHARE * sizeOf(position));
      return { kind: "remove" as const, plan, lost: new Set(losses.flat()).size, isDrastic };
    })
    .sort((a, b) => (sameArtifact(group) ? 0 : a.lost - b.lost));
}

/** Of versions of one artifact people want the newest; otherwise keeping today's winner changes least. */
function newestFirst(group: Group, sources: Source[]): Source[] {
  if (!sameArtifact(group)) return sources;
  const numbers = (source: Source): number[] =>
    coordinatesOfSource(source)?.split(":")[2]?.match(/\d+/g)?.map(Number) ?? [];
  return sources.toSorted((a, b) => {
    const [mine, theirs] = [numbers(a), numbers(b)];
    return (
      [...mine, 0].map((number, position) => (theirs[position] ?? 0) - number).find((difference) => difference !== 0) ??
      0
    );
  });
}

/** Only a plain classpath has an order that its user can set. */
function reordersFor(model: Model, group: Group): Option[] {
  const [before] = group.sources;
  if (
    !before ||
    group.view.container !== undefined ||
    model.loaderOf(before) !== group.view ||
    before.module !== undefined
  )
    return [];
  const wanted =
    group.kind === "classes" ? unique(group.findings.flatMap(({ linksWith }) => linksWith ?? [])) : group.sources;
  // A jar that names others in its Class-Path would take them along.
  const names = new Set(model.sources.map(({ store }) => fileName(store.path)));
  const movesAlone = ({ store }: Source): boolean => !jarFacts(store).classPath.some((url) => names.has(fileName(url)));
  return wanted
    .filter(
      (first) =>
        (first !== before || group.order === "open") && model.loaderOf(first) === group.view && movesAlone(first),
    )
    .slice(0, MAX_SOURCES_TRIED)
    .map((first) => ({ kind: "reorder", plan: { ...NO_CHANGE, moves: [{ first, before }] } }));
}
