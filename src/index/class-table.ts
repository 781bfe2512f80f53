import { at, getOrCreate } from "../base/collections.js";
import { ClassRow, hasMention } from "../classfile/class-row.js";
import { annotationHash } from "../classfile/hashes.js";
import { RowBlock } from "../classfile/row-block.js";
import { ABSENT, FIELD } from "../classfile/row-layout.js";
import { RowWriter } from "../classfile/row-writer.js";
import type { Entry, Store } from "../sources/store.js";
import type { ClassReader } from "./class-reader.js";
import type { NameIndex } from "./name-index.js";
import type { RowList } from "./sort-hashes.js";

/** The block of every class that cannot be read: one row whose sections are all empty. */
const UNREADABLE = new RowBlock(new Int32Array(FIELD.names));

/**
 * One row for each class file that the analysis has asked about: its flags, supertypes, members and references.
 * A row is read at its first use, unless `fill-table.ts` has read it with many others. Rows go by the index's numbers.
 */
export class ClassTable {
  /** The names of some classes that rows refer to and no jar has, by their hashes. */
  readonly unindexedNames = new Map<number, string>();
  private blocks?: (RowBlock | undefined)[];
  private starts: number[] = [];
  private readonly views = new Map<Entry, ClassRow>();
  /** The JDK's classes are numbered here, as they are met. */
  private readonly unlistedNumbers = new Map<Entry, number>();
  private readonly unlisted: Entry[] = [];
  /** Said only if the row is asked for: a malformed class that nothing depends on is no news. */
  private readonly faults = new Map<number, string>();
  private sharedWriter?: RowWriter;

  constructor(
    private readonly index: NameIndex,
    private readonly reader: ClassReader,
  ) {}

  get writer(): RowWriter {
    return (this.sharedWriter ??= new RowWriter());
  }

  /** Undefined, with a notice, for a class that cannot be read. */
  row(entry: Entry): ClassRow | undefined {
    const row = this.views.get(entry) ?? this.passingRow(entry);
    if (row) this.views.set(entry, row);
    return row;
  }

  /** The same, for one look: it is not kept. */
  passingRow(entry: Entry): ClassRow | undefined {
    const number = this.numberOf(entry);
    if (!this.has(number)) this.read(entry, number);
    return this.rowAt(number);
  }

  /** The same for a class that has been read. */
  rowAt(number: number): ClassRow | undefined {
    const block = this.blocks?.[number];
    const fault = this.faults.get(number);
    if (fault !== undefined) this.reader.reportFault(this.entryOf(number), fault);
    return block && block !== UNREADABLE ? new ClassRow(block, this.startOf(number)) : undefined;
  }

  /** Whether a class has been read, and nothing is wrong with it. */
  isSound(number: number): boolean {
    const block = this.blocks?.[number];
    return block !== undefined && block !== UNREADABLE && !this.faults.has(number);
  }

  numberOf(entry: Entry): number {
    const { index } = this;
    return (
      index.numberOf(entry) ??
      getOrCreate(this.unlistedNumbers, entry, () => index.size + this.unlisted.push(entry) - 1)
    );
  }

  entryOf(number: number): Entry {
    return number < this.index.size ? this.index.entryOf(number) : at(this.unlisted, number - this.index.size);
  }

  /** Whether a class that has been read names the class with this hash anywhere. */
  mentions(entry: Entry, hash: number): boolean {
    const number = this.numberOf(entry);
    return hasMention(this.wordsOf(number), this.startOf(number), hash);
  }

  /** Whether a class that has been read carries the annotation with this hash. */
  hasAnnotation(entry: Entry, hash: number): boolean {
    const number = this.numberOf(entry);
    const [words, start] = [this.wordsOf(number), this.startOf(number)];
    const roles = words.subarray(start + (words[start + FIELD.roles] ?? 0), start + (words[start + FIELD.end] ?? 0));
    return roles.includes(annotationHash(hash));
  }

  has(number: number): boolean {
    return this.blocks?.[number] !== undefined;
  }

  /** With `startOf`, for a pass over the whole table. */
  wordsOf(number: number): Int32Array {
    return (this.blocks?.[number] ?? UNREADABLE).words;
  }

  startOf(number: number): number {
    return this.starts[number] ?? 0;
  }

  listOf(numbers: number[]): RowList {
    const blocks: Int32Array[] = [];
    const known = new Map<Int32Array, number>();
    const [blockPlaces, starts] = [new Int32Array(numbers.length), new Int32Array(numbers.length)];
    for (let place = 0, blockPlace = 0; place < numbers.length; place++) {
      const words = this.wordsOf(numbers[place] ?? 0);
      if (words !== blocks[blockPlace]) blockPlace = getOrCreate(known, words, () => blocks.push(words) - 1);
      blockPlaces[place] = blockPlace;
      starts[place] = this.startOf(numbers[place] ?? 0);
    }
    return { blocks, blockPlaces, starts };
  }

  /** A start is ABSENT for a class that cannot be read. */
  add(numbers: number[], block: RowBlock, starts: number[]): void {
    if (!this.blocks) {
      this.blocks = new Array<RowBlock | undefined>(this.index.size).fill(undefined);
      this.starts = new Array<number>(this.index.size).fill(0);
    }
    for (let position = 0; position < numbers.length; position++) {
      const number = numbers[position] ?? 0;
      const start = starts[position] ?? ABSENT;
      this.blocks[number] = start === ABSENT ? UNREADABLE : block;
      this.starts[number] = Math.max(0, start);
    }
  }

  /** Takes over the rows that a table with the same release has for these stores. */
  adopt(other: ClassTable, stores: Store[]): void {
    for (const [hash, name] of other.unindexedNames)
      if (this.index.firstWith(hash) < 0) this.unindexedNames.set(hash, name);
    for (const store of stores.filter((one) => other.index.has(one))) {
      const [from, to] = [other.index.contentsOf(store), this.index.contentsOf(store)];
      for (let position = 0; position < from.size; position++) {
        const block = other.blocks?.[from.first + position];
        if (block && block !== UNREADABLE)
          this.add([to.first + position], block, [other.startOf(from.first + position)]);
      }
    }
  }

  /** From a list that a `RowWriter` gave. */
  addNames(list: Int32Array): void {
    const texts = new RowBlock(list);
    for (let word = 0; word < list.length; word = texts.endOfText(word + 1)) {
      const hash = list[word] ?? 0;
      if (this.index.firstWith(hash) < 0 && !this.unindexedNames.has(hash))
        this.unindexedNames.set(hash, texts.decode(word + 1));
    }
  }

  addFault(number: number, fault: string): void {
    this.faults.set(number, fault);
  }

  private read(entry: Entry, number: number): void {
    const { reader, writer } = this;
    const bytes = reader.bytes(entry);
    const start = bytes && reader.attempt(entry, () => writer.add(bytes));
    this.add([number], new RowBlock(writer.take()), [start ?? ABSENT]);
  }
}
