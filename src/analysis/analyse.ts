import { groupBy } from "../base/collections.js";
import { Adviser } from "./advice/adviser.js";
import { BreakageFinder } from "./breakages/finder.js";
import { findingKey, type Finding } from "./breakages/finding.js";
import { Judge } from "./breakages/judge.js";
import { isSplit, Watchlist } from "./breakages/watchlist.js";
import { findClashes, type Clash } from "./clashes.js";
import { compareFully, compareQuickly, surelyDiffer, type ComparedClash } from "./compare-copies.js";
import { severityOf, sortWorstFirst } from "./grade.js";
import { Grouper, type Group } from "./group.js";
import { addBlockedReferences, findOwnedPackages, findSplitPackages } from "./hazards/module-hazards.js";
import { PackageHazards } from "./hazards/package-hazards.js";
import { findResourceConflicts } from "./hazards/resources.js";
import type { Model } from "./model.js";
import { Digester } from "./references/digester.js";
import { ReferenceIndex } from "./references/reference-index.js";
import { describeFindings, type Findings } from "./to-result/findings.js";
import { orderOf } from "./world.js";

export interface AnalysisOptions {
  /** Stop at the index, sizes and CRCs. */
  quick?: boolean;
  /** Also report duplicate resources that differ. */
  resources?: boolean;
}

export async function analyse(model: Model, { quick = false, resources }: AnalysisOptions): Promise<Findings> {
  const clashes = findClashes(model, model.world);
  model.workspace.run.debug("indexed", { sources: model.sources.length, duplicates: clashes.length });
  const others = [
    ...findOwnedPackages(model),
    ...findSplitPackages(model, model.world),
    ...(resources ? findResourceConflicts(model) : []),
  ];
  const groups = quick
    ? sortWorstFirst(model, [
        ...groupClashes(
          model,
          clashes.map((clash) => compareQuickly(model, clash)),
        ),
        ...others,
      ])
    : await analyseFully(model, clashes, others);
  return describeFindings(model, groups, quick);
}

async function analyseFully(model: Model, clashes: Clash[], others: Group[]): Promise<Group[]> {
  const { run } = model.workspace;
  // Where checksums already show differences, other threads read the callers while this one compares.
  const differing = clashes.filter(({ copies }) =>
    copies.some(({ entry }) => copies[0] && surelyDiffer(copies[0].entry, entry)),
  );
  let digester = differing.length > 0 ? new Digester(model) : undefined;
  try {
    const compared = await compareAll(model, clashes);
    const hazards = new PackageHazards(model);
    const groups = [...groupClashes(model, compared), ...hazards.find(model.world), ...others];
    const watchlist = new Watchlist(model);
    const needsCallers =
      groups.some(
        (group) => group.kind === "owned-package" || (group.kind !== "resources" && isSerious(model, group)),
      ) || compared.some((clash) => isSplit(model.world, clash) || watchlist.driftsOf(model.world, clash).length > 0);

    let finder: BreakageFinder | undefined;
    if (needsCallers) {
      digester ??= new Digester(model);
      finder = new BreakageFinder(model, new ReferenceIndex(model, await digester.finish()));
      await addFindings(model, groups, finder, watchlist);
    }

    const sorted = sortWorstFirst(model, groups);
    const adviser = new Adviser({ model, watchlist, hazards, finder }, sorted);
    for (const [done, group] of sorted.entries()) {
      const pause = (): Promise<void> => run.step("advising", done, sorted.length);
      await pause();
      const isAdvisable = group.kind !== "resources" && (group.kind !== "owned-package" || group.findings.length > 0);
      if (isAdvisable) group.advice = await adviser.advise(group, pause);
    }
    return sorted;
  } finally {
    await digester?.stop();
  }
}

function isSerious(model: Model, group: Group): boolean {
  return ["different", "breaking"].includes(severityOf(model, group));
}

async function compareAll(model: Model, clashes: Clash[]): Promise<ComparedClash[]> {
  const { run } = model.workspace;
  const compared: ComparedClash[] = [];
  for (const [done, clash] of clashes.entries()) {
    if (done === 0 || run.isDue) await run.step("comparing", done, clashes.length);
    const result = compareFully(model, clash);
    if (result) compared.push(result);
  }
  return compared;
}

function groupClashes(model: Model, clashes: ComparedClash[]): Group[] {
  const grouper = new Grouper(model.idOf);
  for (const clash of clashes) {
    const sources = clash.copies.map(({ stop }) => stop.source);
    // Between modules no order decides: their split package is the finding.
    if (sources.every(({ module }) => module !== undefined)) continue;
    grouper.add("classes", clash.view, sources, orderOf(clash.copies), clash.name).clashes.push(clash);
  }
  return grouper.groups;
}

/** Links the suspects, and files each failure under the conflict that holds the duplicate at fault. */
async function addFindings(model: Model, groups: Group[], finder: BreakageFinder, watchlist: Watchlist): Promise<void> {
  const { world, workspace } = model;
  const holders = groupBy(
    groups.flatMap((group) => group.clashes.map((clash) => ({ group, clash }))),
    ({ clash }) => clash.name,
  );
  const groupOf = ({ duplicate, view, failsWith, linksWith }: Finding): Group | undefined => {
    const fitting = holders
      .get(duplicate)
      ?.filter(({ group }) => [failsWith, linksWith].every((one) => one && group.sources.includes(one)));
    return (fitting?.find(({ group }) => group.view === view) ?? fitting?.[0])?.group;
  };

  await workspace.run.step("resolving", 0, null);
  const suspects = watchlist.suspects(
    world,
    groups.flatMap(({ clashes }) => clashes),
    finder.references,
  );
  const total = suspects.callers.size + suspects.subclasses.size + suspects.receivers.size;
  workspace.run.debug("resolving", { callers: suspects.callers.size, receivers: suspects.receivers.size });
  let done = 0;
  for (const finding of finder.find(new Judge(model, world), suspects)) {
    if (finding) groupOf(finding)?.findings.push(finding);
    else if (++done && workspace.run.isDue) await workspace.run.step("resolving", done, total);
  }
  for (const group of groups) {
    if (group.kind === "owned-package") addBlockedReferences(world, group, finder);
    const seen = new Set<string>();
    group.findings = group.findings.filter((finding) => seen.size < seen.add(findingKey(finding)).size);
  }
}
