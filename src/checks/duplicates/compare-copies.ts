import { at, getOrCreate, unique } from "../../base/collections.js";
import { pathOf } from "../../index/class-reader.js";
import { compareInTable, type CopiesToCompare, type Difference } from "../../index/fill-table.js";
import type { IndexedTree } from "../../index/indexed-tree.js";
import type { Copy } from "../../jvm/class-lookup.js";
import { dotted } from "../../names/convert.js";
import type { Comparison } from "../../result/index.js";
import { worseComparison } from "../../result/severity.js";
import type { Entry } from "../../sources/store.js";
import type { ComparedDuplicate, Duplicate } from "../model/duplicate.js";

const IDENTICAL: Difference = { comparison: "identical", changes: [] };
const SAME_CHECKSUM: Difference = { comparison: "same-checksum", changes: [] };
const DIFFERENT_BYTES: Difference = { comparison: "different-bytes", changes: [] };

/** Size and CRC can prove that two entries differ, never that they are the same. */
function surelyDiffer(a: Entry, b: Entry): boolean {
  return a.crc !== undefined && b.crc !== undefined && (a.crc !== b.crc || a.size !== b.size);
}

export function sameContent({ reader }: IndexedTree, a: Entry, b: Entry): boolean {
  if (a === b) return true;
  if (surelyDiffer(a, b)) return false;
  const [mine, theirs] = [reader.bytes(a), reader.bytes(b)];
  return !!mine && !!theirs && mine.equals(theirs);
}

/** From the zip directories alone. A file in a directory has no checksum, so it is read. */
export function compareQuickly(tree: IndexedTree, duplicate: Duplicate): ComparedDuplicate {
  const winner = at(duplicate.copies, 0).entry;
  return withDifferences(duplicate, ({ entry }) => {
    if (winner.crc !== undefined && entry.crc !== undefined)
      return surelyDiffer(winner, entry) ? DIFFERENT_BYTES : SAME_CHECKSUM;
    return sameContent(tree, winner, entry) ? IDENTICAL : DIFFERENT_BYTES;
  });
}

/** Leaves out a name whose copies are all some other class, as under `WEB-INF/classes` in a plain jar. */
export async function compareFully(
  tree: IndexedTree,
  duplicates: Duplicate[],
  listsChanges: boolean,
): Promise<ComparedDuplicate[]> {
  // Many views may hold the same two jars, which are compared once.
  const byWinner = new Map<Entry, CopiesToCompare>();
  const pending = duplicates.map(({ copies }) => {
    const first = at(copies, 0).entry;
    const others = copies.slice(1).map(({ entry }) => entry);
    const shared = getOrCreate(byWinner, first, () => ({
      first,
      others,
      differences: new Array<Difference>(others.length),
    }));
    if (shared.others !== others) shared.others = unique([...shared.others, ...others]);
    return shared;
  });
  await compareInTable(tree, [...byWinner.values()], listsChanges);

  return duplicates
    .map((duplicate, place) => {
      const { others, differences } = at(pending, place);
      return withDifferences(duplicate, ({ entry }, position) =>
        at(differences, others[position] === entry ? position : others.indexOf(entry)),
      );
    })
    .filter((compared) => checkCopies(tree, compared));
}

/** Gives notice of copies that are malformed or misplaced. False if all are misplaced. */
function checkCopies(
  { table, reader, openFiles }: IndexedTree,
  { name, copies, differences }: ComparedDuplicate,
): boolean {
  const distinct = copies.filter((_, position) => differences[position - 1]?.comparison !== "identical");
  const misplaced = distinct.filter(({ entry }) => table.passingRow(entry)?.isNamed(name) === false);
  if (misplaced.length === distinct.length) return false;
  for (const { entry } of misplaced) {
    const detail = reader.parse(entry, (file) => dotted(file.name));
    openFiles.notices.add({ kind: "misplaced-class", path: pathOf(entry), detail });
  }
  return true;
}

function withDifferences(
  { name, view, copies, position }: Duplicate,
  compare: (copy: Copy, position: number) => Difference,
): ComparedDuplicate {
  const differences = copies.slice(1).map(compare);
  let comparison: Comparison = "identical";
  for (const difference of differences) comparison = worseComparison(comparison, difference.comparison);
  return { name, view, copies, position, differences, comparison };
}
