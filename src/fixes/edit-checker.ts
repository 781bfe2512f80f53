import { at, getOrCreate, groupBy, unique } from "../base/collections.js";
import { CauseFinder } from "../checks/breakages/cause-finder.js";
import { rank } from "../checks/breakages/reach.js";
import { findProblems } from "../checks/checks.js";
import { isSplit } from "../checks/duplicates/find-duplicates.js";
import type { Findings } from "../checks/find-conflicts.js";
import { breakageKey, isReached, nameAtFault, type Breakage, type RankedBreakage } from "../checks/model/breakage.js";
import { isBreakage, type Scope } from "../checks/model/check.js";
import type { Conflict } from "../checks/model/conflict.js";
import type { ComparedDuplicate } from "../checks/model/duplicate.js";
import type { Source } from "../classpath/source.js";
import { haveSameSources, type ClassLookup, type ClasspathEdit, type Copy } from "../jvm/class-lookup.js";
import { isHarmless, namesArePackages } from "../result/severity.js";
import { isEmpty, sourcesOf } from "./edits.js";
import type { LossTable } from "./loss-table.js";
import { lostClasses } from "./lost-classes.js";
import { newCode, type NewWinner } from "./new-winners.js";
import { objectionFrom, objectionTo, type Effects, type Objection, type Search } from "./model/objection.js";

/** What an edit does, whatever conflict it is for. */
interface Outcome extends Effects {
  /** Breakages of the tree as it is that were looked at again, and are still there. */
  remaining: Map<string, RankedBreakage>;
  relinked: Set<ComparedDuplicate>;
}

const FIRST_PORTION = 100;

/** Runs the checks again as if an edit were done. One edit often comes up for many conflicts, so answers are kept. */
export class EditChecker {
  private readonly conflictsBySource: Map<Source, { conflict: Conflict }[]>;
  private readonly known: Map<string, RankedBreakage>;
  private readonly lookups = new Map<unknown, ClassLookup>();
  private readonly losses = new Map<ClassLookup, Map<ClassLookup, Effects>>();
  private readonly outcomes = new Map<ClassLookup, Map<ClassLookup, Outcome>>();

  constructor(
    private readonly findings: Findings,
    private readonly lossTable: LossTable,
  ) {
    const { conflicts } = findings;
    const pairs = conflicts.flatMap((conflict) => conflict.sources.map((source) => ({ conflict, source })));
    this.conflictsBySource = groupBy(pairs, ({ source }) => source);
    this.known = new Map(conflicts.flatMap(({ breakages }) => breakages.map((one) => [identityOf(one), one])));
  }

  conflictsOf(source: Source): Conflict[] {
    return this.conflictsBySource.get(source)?.map(({ conflict }) => conflict) ?? [];
  }

  /** The same object for equal edits, which lets them share what was worked out. */
  after(edit: ClasspathEdit): ClassLookup {
    const { lookup } = this.findings;
    const { idOf } = lookup.tree;
    if (isEmpty(edit)) return lookup;
    const moves = edit.moves.flatMap(({ first, before }) => [first, before].map(idOf));
    const key = edit.steps.size > 0 ? edit : `${edit.removed.map(idOf).sort().join()}|${moves.join()}`;
    return getOrCreate(this.lookups, key, () => lookup.after(edit));
  }

  /** What going from one arrangement to the other does for a conflict. The cheapest check that objects ends it. */
  *check(
    conflict: Conflict,
    before: ClassLookup,
    after: ClassLookup,
    waives: (objection: Objection) => boolean,
  ): Search<Effects> {
    const uncured = plainlyUncured(conflict, after);
    if (uncured.length > 0) return { objections: uncured, leaves: [] };
    const lost = yield* kept(this.losses, before, after, () =>
      lostClasses(this.findings.usage, this.lossTable, before, after),
    );
    const objections = lost.objections.filter((objection) => !waives(objection));
    if (objections.length > 0) return { objections, leaves: [] };
    const outcome = yield* kept(this.outcomes, before, after, () => this.relinkChanged(before, after));
    if (!outcome.objections.every(waives)) return outcome;
    const own = yield* this.uncured(conflict, after, outcome);
    return { objections: own.objections, leaves: [...lost.leaves, ...outcome.leaves, ...own.leaves] };
  }

  /** The conflict's own breakages that are still there. */
  *uncured(conflict: Conflict, after: ClassLookup, earlier?: Outcome): Search<Effects> {
    if (conflict.breakages.length === 0) return { objections: [], leaves: [] };
    const culprits = new Set(conflict.breakages.map(({ duplicate }) => duplicate));
    const rest = conflict.duplicates.filter((one) => culprits.has(one.name) && !earlier?.relinked.has(one));
    const reached = new Set(conflict.breakages.filter(isReached).map(identityOf));
    const outcome = yield* this.relink(
      after,
      rest,
      new Set(conflict.kind === "classes" ? [] : conflict.sources),
      reached,
    );
    const remaining = conflict.breakages
      .map(identityOf)
      .flatMap((key) => earlier?.remaining.get(key) ?? outcome.remaining.get(key) ?? []);
    return {
      objections: [...outcome.objections, ...remaining.filter(isReached).map(objectionTo)].slice(0, 1),
      leaves: [...outcome.leaves, ...remaining.filter(({ reach }) => reach === "unreached").map(objectionTo)],
    };
  }

  private *relinkChanged(before: ClassLookup, after: ClassLookup): Search<Outcome> {
    const { conflicts, usage } = this.findings;
    const earlier = new Set(sourcesOf(before.edit).filter((source) => before.isRemoved(source)));
    const hasNewSteps = after.edit.steps.size > before.edit.steps.size;
    const newMoves = after.edit.moves.slice(before.edit.moves.length);
    const touched = new Set(sourcesOf({ ...after.edit, moves: newMoves }).filter((source) => !earlier.has(source)));
    const near = unique([...touched].flatMap((source) => this.conflictsOf(source)));
    const changed = hasNewSteps
      ? conflicts.flatMap(({ duplicates }) => duplicates.filter((one) => isChanged(before, after, one)))
      : // Removing or moving a source treats all the classes of one conflict alike.
        near.flatMap(({ duplicates }) =>
          duplicates.length > 0 && isChanged(before, after, at(duplicates, 0)) ? duplicates : [],
        );
    const definerOf = (lookup: ClassLookup, { view, name }: ComparedDuplicate): unknown =>
      lookup.find(view, name)?.stop.loader;
    const crossesLoaders =
      after.tree.loaders.length > 2 && changed.some((one) => definerOf(after, one) !== definerOf(before, one));
    const split = crossesLoaders
      ? conflicts.flatMap(({ duplicates }) => duplicates).filter((one) => isSplit(after, one))
      : [];
    const neighbours = hasNewSteps ? after.tree.sources : near.flatMap(({ sources }) => sources);
    const outcome = yield* this.relink(
      after,
      unique([...changed, ...split]),
      new Set([...touched, ...neighbours]),
      new Set(),
    );
    if (outcome.objections.length > 0 || !usage) return outcome;
    const winners = changed.flatMap((one) => (isHarmless(one.comparison) ? [] : newWinners(before, after, one)));
    const effects = yield* newCode(usage, before, after, winners);
    return { ...outcome, objections: effects.objections, leaves: [...outcome.leaves, ...effects.leaves] };
  }

  /** In growing portions: most edits that fail do so on their first few classes. `forbidden` must not be reached. */
  private *relink(
    after: ClassLookup,
    duplicates: ComparedDuplicate[],
    sources: Set<Source>,
    forbidden: Set<string>,
  ): Search<Outcome> {
    const { usage } = this.findings;
    const outcome: Outcome = { objections: [], leaves: [], remaining: new Map(), relinked: new Set(duplicates) };
    const scopes: Scope[] = [{ duplicates: [], includes: (source) => sources.has(source), resources: false, usage }];
    for (let start = 0; start < duplicates.length; start = 4 * start + FIRST_PORTION)
      scopes.push({
        duplicates: duplicates.slice(start, 4 * start + FIRST_PORTION),
        includes: () => false,
        resources: false,
        usage,
      });
    for (const scope of scopes) {
      const reads = scope.duplicates.length > 0 ? (["callers"] as const) : undefined;
      for (const problem of sources.size > 0 || reads ? findProblems(after, scope, reads) : []) {
        if (!problem && after.tree.openFiles.control.isDue) yield;
        else if (problem && isBreakage(problem)) this.file(outcome, after, problem, forbidden);
        if (outcome.objections.length > 0) return outcome;
      }
    }
    return outcome;
  }

  private file(outcome: Outcome, after: ClassLookup, breakage: Breakage, forbidden: Set<string>): void {
    const { usage } = this.findings;
    const key = identityOf(breakage);
    const known = this.known.get(key);
    // A new failure counts wherever the user's code might meet it; an old one is judged as the scan judged it.
    const ranked: RankedBreakage = usage
      ? rank(usage, after, breakage, known ? undefined : [])
      : { ...breakage, reach: "reached" };
    const isWorse = !known || !isReached(known) || (ranked.certain && !known.certain) || forbidden.has(key);
    if (isReached(ranked) && isWorse) outcome.objections.push(objectionTo(ranked));
    else if (known) outcome.remaining.set(key, ranked);
    else if (ranked.reach === "unreached") outcome.leaves.push(objectionTo(ranked));
  }
}

/** A package's failure is the same one whichever two of its classes show it. */
function identityOf(breakage: Breakage): string {
  return namesArePackages(breakage.kind)
    ? `${breakage.kind} ${breakage.view.id} ${nameAtFault(breakage)}`
    : breakageKey(breakage);
}

function* kept<T>(
  known: Map<ClassLookup, Map<ClassLookup, T>>,
  before: ClassLookup,
  after: ClassLookup,
  work: () => Search<T>,
): Search<T> {
  const byAfter = getOrCreate(known, before, () => new Map<ClassLookup, T>());
  const answer = byAfter.get(after) ?? (yield* work());
  byAfter.set(after, answer);
  return answer;
}

/** In an open order, losing a contender changes the class too: on some machine that one loads today. */
function isChanged(before: ClassLookup, after: ClassLookup, { view, name }: ComparedDuplicate): boolean {
  return !haveSameSources(before.contenders(view, name), after.contenders(view, name));
}

function newWinners(before: ClassLookup, after: ClassLookup, { view, name }: ComparedDuplicate): NewWinner[] {
  const now = after.contenders(view, name);
  const old = before.contenders(view, name).find(({ stop }) => !now.some((copy) => copy.stop.source === stop.source));
  return old ? now.filter(({ stop }) => stop.loader.checked).map((copy) => ({ copy, old })) : [];
}

/** A reached failure whose caller stays is asked again. It may still fail with no duplicate left to blame. */
function plainlyUncured({ kind, breakages, demands, view }: Conflict, after: ClassLookup): Objection[] {
  const stays = (copy: Copy): boolean =>
    after.contenders(copy.stop.loader, copy.name).some(({ stop }) => stop.source === copy.stop.source);
  const isUntouched = (breakage: RankedBreakage): boolean => {
    const { caller, view: asker, duplicate, question, path } = breakage;
    if (!isReached(breakage)) return false;
    for (let step = path; step; step = step.previous) if (!stays(step.copy)) return false;
    if (kind === "owned-package") return stays(caller) && !after.find(asker, duplicate);
    if (!question || ![caller, ...question.pinned].every(stays)) return false;
    return CauseFinder.of(after).fails(question.pinned, question.ask);
  };
  const unmet = demands.filter(({ name, sources }) => {
    const contenders = after.contenders(view, name);
    return contenders.length === 0 || contenders.some(({ stop }) => !sources.includes(stop.source));
  });
  const breakage = breakages.find(isUntouched);
  return [...(breakage ? [objectionTo(breakage)] : []), ...unmet.flatMap(objectionFrom)];
}
