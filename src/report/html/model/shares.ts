import { at, getOrCreate } from "../../../base/collections.js";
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

/** For each source that takes part in a conflict. */
export function standingsOf(conflicts: readonly Conflict[]): Map<number, Standing> {
  const standings = new Map<number, Standing>();
  for (const [source, own] of conflictsBySource(conflicts)) {
    const having = (fate: Fate | undefined): Conflict[] => own.filter((one) => fateIn(one, source) === fate);
    standings.set(source, {
      wins: countNames(having("wins")),
      open: countNames(having("open")),
      hidden: countNames(having("hidden")),
      severity: worstOf(own),
      otherKinds: [...new Set(having(undefined).map(({ kind }) => kind))],
    });
  }
  return standings;
}

export interface Overlap {
  /** The first hides the second, unless `open`. */
  pair: readonly [number, number];
  /** Classes that both hold, those that a third source wins included. */
  shared: number;
  open: boolean;
  /** Of the worst conflict that both take part in. */
  severity: Severity;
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
        const open = both.some((one) => one.sources[0] === first && one.order === "open");
        return {
          pair: [first, second] as const,
          shared: countNames(both),
          open,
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
