import { at } from "../base/collections.js";
import type { ClassFile } from "../classfile/class-file.js";
import { compareClasses } from "../classfile/compare.js";
import { dotted } from "../names/convert.js";
import type { Change, Comparison } from "../result/index.js";
import { worseComparison } from "../result/severity.js";
import type { Entry } from "../sources/store.js";
import { ZipStore, type ZipEntry } from "../sources/zip/zip-store.js";
import type { Clash } from "./clashes.js";
import { pathOf } from "./class-reader.js";
import type { Model } from "./model.js";
import type { Copy } from "./world.js";

export interface Verdict {
  comparison: Comparison;
  changes: Change[];
}

export interface ComparedClash extends Clash {
  comparison: Comparison;
  /** One for each copy after the first. */
  verdicts: Verdict[];
}

const IDENTICAL: Verdict = { comparison: "identical", changes: [] };
const SAME_CHECKSUM: Verdict = { comparison: "same-checksum", changes: [] };
const DIFFERENT_BYTES: Verdict = { comparison: "different-bytes", changes: [] };

/** Size and CRC can prove that two entries differ, never that they are the same. */
export function surelyDiffer(a: Entry, b: Entry): boolean {
  return a.crc !== undefined && b.crc !== undefined && (a.crc !== b.crc || a.size !== b.size);
}

/** From the zip directories alone. A file in a directory has no checksum, so it is read. */
export function compareQuickly(model: Model, clash: Clash): ComparedClash {
  const winner = at(clash.copies, 0).entry;
  return withVerdicts(clash, ({ entry }) => {
    if (winner.crc !== undefined && entry.crc !== undefined)
      return surelyDiffer(winner, entry) ? DIFFERENT_BYTES : SAME_CHECKSUM;
    return sameContent(model, winner, entry) ? IDENTICAL : DIFFERENT_BYTES;
  });
}

/** Undefined if no copy is the class that its path names, as under `WEB-INF/classes` in a plain jar. */
export function compareFully(model: Model, clash: Clash): ComparedClash | undefined {
  const { reader } = model;
  const open = (entry: Entry): ClassFile | undefined => reader.parse(entry, (file) => file);
  const winner = at(clash.copies, 0).entry;
  const winnerFile = open(winner);
  if (winnerFile && clash.name.includes("$")) reader.nesting(winner, winnerFile);
  const misplaced: [Entry, ClassFile][] = winnerFile && winnerFile.name !== clash.name ? [[winner, winnerFile]] : [];
  let placed = 1 - misplaced.length;

  const compared = withVerdicts(clash, ({ entry }) => {
    if (sameContent(model, winner, entry, winnerFile?.bytes)) return IDENTICAL;
    const file = open(entry);
    if (file && file.name !== clash.name) misplaced.push([entry, file]);
    else placed++;
    // Shapes first: they find a fault in either file's tables, and blame the right one.
    if (!winnerFile || !file || !reader.shape(winner, winnerFile) || !reader.shape(entry, file)) return DIFFERENT_BYTES;
    return reader.attempt(entry, () => compareClasses(winnerFile, file)) ?? DIFFERENT_BYTES;
  });
  if (placed === 0) return undefined;
  for (const [entry, { name }] of misplaced) {
    model.workspace.notice({ kind: "misplaced-class", path: pathOf(entry), detail: dotted(name) });
  }
  return compared;
}

export function sameContent({ reader }: Model, a: Entry, b: Entry, bytesOfA?: Buffer): boolean {
  if (a === b) return true;
  if (surelyDiffer(a, b)) return false;
  if (
    samePacking(a, b) &&
    reader.attempt(b, () => a.store.readPacked(a).equals((b as ZipEntry).store.readPacked(b as ZipEntry)))
  ) {
    return true;
  }
  const [mine, theirs] = [bytesOfA ?? reader.bytes(a), reader.bytes(b)];
  return !!mine && !!theirs && mine.equals(theirs);
}

/** Equal compressed bytes need no inflating. */
function samePacking(a: Entry, b: Entry): a is ZipEntry {
  if (!(a.store instanceof ZipStore && b.store instanceof ZipStore)) return false;
  const [mine, theirs] = [a as ZipEntry, b as ZipEntry];
  return mine.method === theirs.method && mine.compressedSize === theirs.compressedSize;
}

function withVerdicts(clash: Clash, judge: (copy: Copy) => Verdict): ComparedClash {
  const verdicts = clash.copies.slice(1).map(judge);
  return { ...clash, verdicts, comparison: verdicts.map(({ comparison }) => comparison).reduce(worseComparison) };
}
