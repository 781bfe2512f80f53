import { groupBy } from "../../../base/collections.js";
import type { LoaderInfo, LookupStepInfo } from "../../../result/index.js";
import type { ResultView } from "../../result-view.js";
import { loadersOf } from "./filter.js";

export interface Branch {
  loader: LoaderInfo;
  /** It sees a conflict, or holds a source of one. */
  inConflict: boolean;
  /** It, or a loader below it, is in a conflict or is an application's. The others can be folded away. */
  matters: boolean;
  children: Branch[];
}

export function branchesOf(view: ResultView): Branch[] {
  const { loaders, conflicts } = view.result;
  const involved = new Set(conflicts.flatMap((conflict) => loadersOf(view, conflict)));
  const byParent = groupBy(loaders, ({ parent }) => (parent !== null && view.loader(parent) ? parent : null));
  const below = (parent: string | null): Branch[] =>
    (byParent.get(parent) ?? []).map((loader) => {
      const children = below(loader.id);
      const inConflict = involved.has(loader.id);
      const matters = inConflict || loader.role === "application" || children.some((child) => child.matters);
      return { loader, inConflict, matters, children };
    });
  return below(null);
}

/** Splits items into runs of neighbours that belong together. */
export function runsOf<T>(items: readonly T[], together: (previous: T, next: T) => boolean): [T, ...T[]][] {
  const runs: [T, ...T[]][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && together(run.at(-1) ?? run[0], item)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** A module asks dozens of others by one rule, which reads better as one step. */
export function stepRunsOf({ lookup }: LoaderInfo): [LookupStepInfo, ...LookupStepInfo[]][] {
  return runsOf(
    lookup.filter(({ loader, sources }) => loader !== null || sources.length > 0),
    (a, b) => a.loader !== null && b.loader !== null && a.rule === b.rule && a.filtered === b.filtered,
  );
}
