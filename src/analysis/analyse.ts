import { adviseAll } from "./advice/adviser.js";
import { findClashes } from "./clashes.js";
import { compareQuickly } from "./compare-copies.js";
import { examine } from "./examine.js";
import { sortWorstFirst } from "./grade.js";
import { groupClashes } from "./group.js";
import { findOwnedPackages, findSplitPackages } from "./hazards/module-hazards.js";
import { findResourceConflicts } from "./hazards/resources.js";
import type { Model } from "./model.js";
import { describeFindings, type Findings } from "./to-result/findings.js";

export interface AnalysisOptions {
  /** Stop at the index, sizes and CRCs. */
  quick?: boolean;
  /** Also report duplicate resources that differ. */
  resources?: boolean;
  /** False leaves every `changes` list empty, which saves time and memory where thousands of classes differ. */
  changes?: boolean;
}

export async function analyse(
  model: Model,
  { quick = false, resources, changes = true }: AnalysisOptions,
): Promise<Findings> {
  const { run } = model.workspace;
  const clashes = findClashes(model, model.world);
  run.debug("indexed", { sources: model.sources.length, duplicates: clashes.length });
  const others = [
    ...findOwnedPackages(model),
    ...findSplitPackages(model, model.world),
    ...(resources ? findResourceConflicts(model) : []),
  ];
  if (quick) {
    const groups = groupClashes(
      clashes.map((clash) => compareQuickly(model, clash)),
      model.idOf,
    );
    return describeFindings(model, sortWorstFirst(model, [...groups, ...others]), true);
  }
  const examination = await examine(model, clashes, others, changes);
  run.debug("advising", { conflicts: examination.groups.length });
  await adviseAll(examination, examination.groups);
  run.debug("advised");
  return describeFindings(model, examination.groups, false);
}
