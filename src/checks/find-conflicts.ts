import { readCallers } from "../jvm/callers.js";
import type { ClassLookup } from "../jvm/class-lookup.js";
import type { GivenEntries } from "../jvm/reach/entry-points.js";
import { Reachability } from "../jvm/reach/reachability.js";
import { rank } from "./breakages/reach.js";
import { deltasOf, mayBreak } from "./breakages/suspect-finder.js";
import { findProblems } from "./checks.js";
import { compareFully, compareQuickly } from "./duplicates/compare-copies.js";
import { findDuplicates } from "./duplicates/find-duplicates.js";
import { severityOf } from "./grade.js";
import { groupOverlaps, withBreakages } from "./group-problems.js";
import { AbsentReferences } from "./model/absent-references.js";
import type { Breakage, RankedBreakage } from "./model/breakage.js";
import { isBreakage, type Check, type Overlap, type Scope } from "./model/check.js";
import type { Conflict } from "./model/conflict.js";
import type { ComparedDuplicate } from "./model/duplicate.js";
import type { Usage } from "./model/usage.js";
import { rankVersion } from "./versions/rank-version.js";
import { xmlProviders } from "./xml-providers.js";

export interface CheckOptions {
  /** Stop at the index, sizes and CRCs. */
  quick?: boolean;
  /** Also report duplicate resources that differ. */
  resources?: boolean;
  /** Also report references that fail because a jar has the wrong version. */
  linkage?: boolean;
  /** False leaves every `changes` list empty, which saves time and memory where thousands of classes differ. */
  changes?: boolean;
}

export interface Findings {
  lookup: ClassLookup;
  conflicts: Conflict[];
  /** Absent while nobody has needed them: reading them means reading every class. */
  usage: Usage | undefined;
  /** Whether versions are to be checked. */
  linkage: boolean;
  /** Present once they have been. */
  absent?: AbsentReferences;
}

/** Runs the checks that need no callers on the tree as it is. The conflicts come in the order of the checks. */
export async function findConflicts(
  lookup: ClassLookup,
  { quick = false, resources = false, linkage = false, changes = true }: CheckOptions,
): Promise<Findings> {
  const { tree } = lookup;
  const found = findDuplicates(lookup, { willLink: !quick });
  tree.openFiles.control.debug("indexed", { sources: tree.sources.length, duplicates: found.length });
  const duplicates = quick ? found.map((one) => compareQuickly(tree, one)) : await compareFully(tree, found, changes);
  const scope = { duplicates, includes: () => true, resources, usage: undefined };
  const { overlaps, breakages } = await runChecks(lookup, scope, quick ? ["names"] : ["names", "manifests"]);
  for (const notice of quick ? [] : xmlProviders(lookup)) tree.openFiles.notices.add(notice);
  // Until the callers are read, whatever breaks is taken to run.
  const ranked = breakages.map((breakage) => ({ ...breakage, reach: "reached" as const }));
  return { lookup, conflicts: withBreakages(groupOverlaps(tree, overlaps), ranked), usage: undefined, linkage };
}

export interface BreakageOptions {
  isWanted?: (conflict: Conflict) => boolean;
  entries?: GivenEntries;
  /** Whether a fix is wanted for identical copies too, even if it loses classes. */
  fixesHarmless?: boolean;
}

/** Runs the other checks, for the conflicts that are wanted. */
export async function findBreakages(findings: Findings, options: BreakageOptions): Promise<Findings> {
  const linked = await linkDuplicates(findings, options);
  return linked.linkage && !linked.absent ? findWrongVersions(linked, options.entries ?? {}) : linked;
}

async function linkDuplicates(
  findings: Findings,
  { isWanted = () => true, entries = {}, fixesHarmless = false }: BreakageOptions,
): Promise<Findings> {
  const { lookup, conflicts } = findings;
  const { tree } = lookup;
  const wanted = conflicts.filter((conflict) => conflict.kind !== "version" && isWanted(conflict));
  const duplicates = wanted.flatMap((conflict) => conflict.duplicates);
  // A fix for any serious conflict must be checked against the callers, too.
  const isSerious = (conflict: Conflict): boolean =>
    conflict.kind === "classes"
      ? ["different", fixesHarmless && "harmless"].includes(severityOf(tree, conflict))
      : conflict.kind !== "resources" && conflict.kind !== "namespace";
  if (!wanted.some(isSerious) && !duplicates.some((duplicate) => mayBreak(lookup, duplicate))) return findings;

  const usage = findings.usage ?? (await readUsage(findings, entries));
  const sources = new Set(wanted.flatMap((conflict) => conflict.sources));
  const { control } = tree.openFiles;
  await control.step("resolving", 0, null);
  await usage.callers.indexDuring(() => prepareLinking(lookup, usage, duplicates));
  const scope: Scope = { duplicates, includes: (source) => sources.has(source), resources: false, usage };
  const { breakages } = await runChecks(lookup, scope, ["callers"]);
  control.debug("resolved", { breakages: breakages.length });

  // What the earlier checks found is ranked with the rest.
  const ranked = await rankAll(usage, lookup, [...wanted.flatMap((conflict) => conflict.breakages), ...breakages]);
  const emptied = conflicts.map((conflict) => (wanted.includes(conflict) ? { ...conflict, breakages: [] } : conflict));
  return { ...findings, conflicts: withBreakages(emptied, ranked), usage };
}

/** Works out ahead what linking and ranking will ask for, and what needs no callers. */
function prepareLinking(lookup: ClassLookup, { reachability }: Usage, duplicates: ComparedDuplicate[]): void {
  const { tree } = lookup;
  for (const duplicate of duplicates) deltasOf(lookup, duplicate);
  for (const source of tree.views.flatMap(tree.ownSourcesOf)) reachability.entries.files.registeredIn(source);
}

/** Links every class, and adds a conflict for each pair of jars that do not fit each other. */
async function findWrongVersions(findings: Findings, entries: GivenEntries): Promise<Findings> {
  const { lookup } = findings;
  const { control } = lookup.tree.openFiles;
  const usage = findings.usage ?? (await readUsage(findings, entries));
  const absent = new AbsentReferences();
  const scope: Scope = { duplicates: [], includes: () => true, resources: false, usage, absent };
  const { overlaps, breakages } = await runChecks(lookup, scope, ["every-reference"]);
  control.debug("linked every reference", { breakages: breakages.length });
  const ranked = await rankAll(usage, lookup, breakages);
  const conflicts = withBreakages(groupOverlaps(lookup.tree, overlaps), ranked);
  return { ...findings, conflicts: [...findings.conflicts, ...conflicts], usage, absent };
}

async function rankAll(usage: Usage, lookup: ClassLookup, breakages: Breakage[]): Promise<RankedBreakage[]> {
  const { control } = lookup.tree.openFiles;
  const ranked = [];
  for (const breakage of breakages) {
    ranked.push((breakage.kind === "version" ? rankVersion : rank)(usage, lookup, breakage));
    if (control.isDue) await control.step("resolving", ranked.length, breakages.length);
  }
  control.debug("ranked");
  return ranked;
}

async function readUsage({ lookup, linkage }: Findings, entries: GivenEntries): Promise<Usage> {
  const callers = await readCallers(lookup.tree, linkage);
  return { callers, reachability: new Reachability(lookup, callers, entries) };
}

async function runChecks(
  lookup: ClassLookup,
  scope: Scope,
  reads: Check["reads"][],
): Promise<{ overlaps: Overlap[]; breakages: Breakage[] }> {
  const { control } = lookup.tree.openFiles;
  const overlaps: Overlap[] = [];
  const breakages: Breakage[] = [];
  for (const problem of findProblems(lookup, scope, reads)) {
    if (problem && isBreakage(problem)) breakages.push(problem);
    else if (problem) overlaps.push(problem);
    else if (control.isDue) await control.step("resolving", breakages.length, null);
  }
  return { overlaps, breakages };
}
