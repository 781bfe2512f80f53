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

export function loadersInConflict(view: ResultView): Set<string> {
  return new Set(view.result.conflicts.flatMap((conflict) => loadersOf(view, conflict)));
}

export function branchesOf(view: ResultView, involved: ReadonlySet<string>): Branch[] {
  const { loaders } = view.result;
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

const MAX_QUIET_RUN = 2;

/** The items in order, with each long run of quiet ones gathered in an array, to be shown as one line. */
export function foldRuns<T>(items: readonly T[], isQuiet: (item: T) => boolean): (T | T[])[] {
  const runs: T[][] = [];
  let quietRun: T[] | undefined;
  for (const item of items) {
    if (!isQuiet(item)) quietRun = undefined;
    if (quietRun) quietRun.push(item);
    else runs.push([item]);
    if (isQuiet(item)) quietRun = runs.at(-1);
  }
  return runs.flatMap<T | T[]>((run) => (run.length > MAX_QUIET_RUN ? [run] : run));
}

/** A module asks dozens of loaders, some many times. What stands out is where it first asks one in a conflict. */
export function foldSteps(
  { lookup }: LoaderInfo,
  involved: ReadonlySet<string>,
): (LookupStepInfo | LookupStepInfo[])[] {
  const steps = lookup.filter(({ loader, sources }) => loader !== null || sources.length > 0);
  const firstAsks = new Set([...involved].map((id) => steps.find(({ loader }) => loader === id)));
  return foldRuns(steps, (step) => step.loader !== null && !firstAsks.has(step));
}
