import { at, getOrCreate, unique } from "../../../base/collections.js";
import type { Conflict, ConflictKind, Severity } from "../../../result/index.js";
import { severityRank } from "../../../result/severity.js";

// The numbers behind the two pictures.

/** Several loaders can see the same class twice, so the names of their conflicts must not simply be added up. */
function countNames(conflicts: readonly Conflict[]): number {
  const isOneView = conflicts.every(({ loader }) => loader === conflicts[0]?.loader);
  return isOneView
    ? conflicts.reduce((sum, { names }) => sum + names.length, 0)
    : new Set(conflicts.flatMap(({ names }) => names)).size;
}

function conflictsBySource(conflicts: readonly Conflict[]): Map<number, Conflict[]> {
  const bySource = new Map<number, Conflict[]>();
  for (const conflict of conflicts)
    for (const source of conflict.sources) getOrCreate(bySource, source, (): Conflict[] => []).push(conflict);
  return bySource;
}

function worstOf(conflicts: readonly Conflict[]): Severity {
  return conflicts.map(({ severity }) => severity).reduce((a, b) => (severityRank(b) > severityRank(a) ? b : a));
}

export const FATES = ["wins", "open", "hidden"] as const;
export type Fate = (typeof FATES)[number];

/** What becomes of one source's duplicated classes. */
export interface Standing extends Record<Fate, number> {
  severity: Severity;
  /** Its conflicts in which no class wins or loses. */
  otherKinds: ConflictKind[];
}

function fateIn({ kind, order, sources }: Conflict, source: number): Fate | undefined {
  if (kind === "owned-package" && sources[0] !== source) return "hidden";
  if (kind !== "classes") return undefined;
  return order === "open" ? "open" : sources[0] === source ? "wins" : "hidden";
}

export function fatesOf(source: number, conflicts: readonly Conflict[]): Record<Fate, number> {
  const having = (fate: Fate): number => countNames(conflicts.filter((one) => fateIn(one, source) === fate));
  return { wins: having("wins"), open: having("open"), hidden: having("hidden") };
}

/** For each source that takes part in a conflict. */
export function standingsOf(conflicts: readonly Conflict[]): Map<number, Standing> {
  const standings = new Map<number, Standing>();
  for (const [source, own] of conflictsBySource(conflicts)) {
    const otherKinds = unique(own.filter((one) => !fateIn(one, source)).map(({ kind }) => kind));
    standings.set(source, { ...fatesOf(source, own), severity: worstOf(own), otherKinds });
  }
  return standings;
}

export interface Overlap {
  /** In lookup order. */
  pair: readonly [number, number];
  /** Classes that both hold, those that a third source wins included. */
  shared: number;

  /** Of the worst conflict that both take part in. */
  severity: Severity;
  /** Those that both take part in. */
  conflicts: Conflict[];
}

/** Each winner with each source that it hides: worst first, then largest. */
export function overlapsOf(conflicts: readonly Conflict[]): Overlap[] {
  const ofClasses = conflicts.filter(({ kind }) => kind === "classes");
  const bySource = conflictsBySource(ofClasses);
  const overlaps = new Map<string, Overlap>();
  for (const { sources } of ofClasses) {
    const first = at(sources, 0);
    for (const second of sources.slice(1)) {
      getOrCreate(overlaps, `${first} ${second}`, () => {
        const both = bySource.get(second)?.filter((one) => one.sources.includes(first)) ?? [];

        return {
          pair: [first, second] as const,
          shared: countNames(both),
          severity: worstOf(both),
          conflicts: both,
        };
      });
    }
  }
  return [...overlaps.values()].sort(
    (a, b) => severityRank(b.severity) - severityRank(a.severity) || b.shared - a.shared,
  );
}
