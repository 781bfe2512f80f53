import { at } from "../base/collections.js";
import { FormatError } from "../base/errors.js";
import { ClassRow } from "../classfile/class-row.js";
import { compareClasses, listChanges } from "../classfile/compare.js";
import { nestingOf, type Nesting } from "../classfile/nesting.js";
import { ParsedClass } from "../classfile/parsed-class.js";
import { RowBlock } from "../classfile/row-block.js";
import { ABSENT } from "../classfile/row-layout.js";
import type { RowWriter } from "../classfile/row-writer.js";
import type { Change, Comparison } from "../result/index.js";
import { unpackBatch, type Batch } from "../sources/zip/batch.js";

/** Class files to read into rows. Any thread can do it, with no file open. */
export interface TableJob {
  batch: Batch;
  /** For each class to compare: the positions of its copies in the batch. The others are compared with the first. */
  copies: number[][];
  /** Whether to write out what differs. */
  listsChanges: boolean;
  /** Whether to give the names of the classes that these refer to. A row has only their hashes. */
  namesClasses: boolean;
  release: number | undefined;
}

export interface TableOutput {
  /** The words of a `RowBlock`. */
  rows: Int32Array;
  /** Where each class's row starts in the block; ABSENT for one that cannot be read. */
  starts: number[];
  /** What is wrong with a class, by its position in the batch. */
  faults: Map<number, string>;
  /** For each copy after a first. */
  comparisons: Comparison[];
  changes: Change[][];
  /** For each first copy that is a nested class. */
  nestings: (Nesting | undefined)[];
  /** Those that this thread has not given before, as its writer lists them. */
  classNames: Int32Array;
  /** The batch's bytes, for the next one. */
  used: Uint8Array;
}

export function runTableJob(job: TableJob, writer: RowWriter): TableOutput {
  const { batch, copies } = job;
  const faults = new Map<number, string>();
  const contents: (Buffer | undefined)[] = [];
  const starts: number[] = [];
  for (const content of unpackBatch(batch, copies.length > 0)) {
    const position = starts.length;
    const isSound = !(content instanceof FormatError);
    if (!isSound) faults.set(position, content.message);
    const start = isSound ? attempt(faults, position, () => writer.add(content)) : undefined;
    if (start !== undefined && job.namesClasses) writer.listClassNames();
    contents.push(isSound ? content : undefined);
    starts.push(start ?? ABSENT);
  }
  const [rows, classNames] = [writer.take(), writer.takeClassNames()];
  const output: TableOutput = {
    rows,
    starts,
    faults,
    comparisons: [],
    changes: [],
    nestings: [],
    classNames,
    used: batch.bytes,
  };
  const block = new RowBlock(rows);
  for (const positions of copies) compareCopies(output, block, contents, positions, job);
  return output;
}

function compareCopies(
  { starts, faults, comparisons, changes, nestings }: TableOutput,
  block: RowBlock,
  contents: (Buffer | undefined)[],
  [first = 0, ...others]: number[],
  { listsChanges, release }: TableJob,
): void {
  const parse = (position: number): ParsedClass | undefined => {
    const content = contents[position];
    const start = at(starts, position);
    return content && start !== ABSENT ? new ParsedClass(content, new ClassRow(block, start)) : undefined;
  };
  const winner = parse(first);
  nestings.push(
    winner && attempt(faults, first, () => (winner.file.name.includes("$") ? nestingOf(winner.file) : undefined)),
  );
  for (const position of others) {
    const content = contents[position];
    const isIdentical = !!content && !!contents[first]?.equals(content);
    const hidden = isIdentical || !winner ? undefined : parse(position);
    const found =
      winner &&
      hidden &&
      attempt(faults, position, () => {
        const comparison = compareClasses(winner, hidden, release);
        return { comparison, changes: listsChanges ? listChanges(winner, hidden, comparison) : [] };
      });
    comparisons.push(isIdentical ? "identical" : (found?.comparison ?? "different-bytes"));
    if (listsChanges) changes.push(found?.changes ?? []);
  }
}

function attempt<T>(faults: Map<number, string>, position: number, step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    faults.set(position, error.message);
    return undefined;
  }
}
