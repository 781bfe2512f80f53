import type { Conflict, Duplicate, ScanResult } from "../../result/index.js";
import type { ResultView } from "../result-view.js";

// The page carries the whole result, in compressed blocks. Duplicates and their member differences are most of its
// bytes, so each conflict's have a block of their own, which the page unpacks when the conflict is opened.

export const OUTLINE_BLOCK = "data-outline";

export function duplicatesBlock({ id }: Conflict): string {
  return `data-${id}`;
}

/** By element id. The outline is the result without its duplicates. */
export function toBlocks(view: ResultView): Map<string, ScanResult | Duplicate[]> {
  const { result } = view;
  const ofClasses = result.conflicts.filter(({ kind }) => kind === "classes");
  return new Map<string, ScanResult | Duplicate[]>([
    [OUTLINE_BLOCK, { ...result, duplicates: [] }],
    ...ofClasses.map((conflict) => [duplicatesBlock(conflict), view.duplicatesOf(conflict)] as const),
  ]);
}
