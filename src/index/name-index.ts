import { at, getOrCreate } from "../base/collections.js";
import { hashName } from "../classfile/hashes.js";
import { fileListOf, MARK, withNames } from "../sources/file-list.js";
import { ImageStore } from "../sources/jdk/image-store.js";
import type { Entry, Store } from "../sources/store.js";
import { versionedEntries } from "../sources/versioned-entries.js";
import { Contents } from "./contents.js";

const KINDS = {
  classes: { mark: MARK.class, suffix: ".class" },
  resources: { mark: MARK.resource, suffix: "" },
};
const NO_FILES = fileListOf([]);
const NONE = -1;

/** Which stores hold each name: classes by internal name, or resources by path. It knows nothing of loaders. */
export class NameIndex {
  /** What turns a name back into its path. */
  readonly suffix: string;
  /** Names in more than one store. */
  readonly shared = new Set<string>();
  /** How many numbers the files take. */
  readonly size: number;
  private readonly byStore = new Map<Store, Contents>();
  private readonly inOrder: Contents[] = [];
  /** A JDK image is asked, not listed. */
  private readonly images: ImageStore[];
  /** A hash table of file numbers: the latest in each bucket, and for each file the one before it and its hash. */
  private readonly latest: Int32Array;
  private readonly previous: Int32Array;
  private readonly hashes: Int32Array;
  private readonly storeNumbers: Int32Array;
  private readonly sharedNumbers: Uint8Array;
  private storesByPackage?: Map<string, Store[]>;
  private lastPackage = "";

  /** The stores must then be added, in this order. */
  constructor(
    private readonly kind: keyof typeof KINDS,
    stores: Store[],
    release: number,
  ) {
    const { mark, suffix } = KINDS[kind];
    this.suffix = suffix;
    this.images = stores.filter((store) => store instanceof ImageStore);
    let size = 0;
    for (const store of stores) {
      const versioned = withNames(versionedEntries(store, release), mark);
      const files = store.kind === "jdk" ? NO_FILES : store.fileList();
      const contents = new Contents(store, files, versioned, size, mark, suffix.length);
      this.byStore.set(store, contents);
      size += contents.size;
    }
    this.size = size;
    this.latest = new Int32Array(2 ** Math.ceil(Math.log2(2 * size + 2))).fill(NONE);
    this.previous = new Int32Array(size);
    this.hashes = new Int32Array(size);
    this.storeNumbers = new Int32Array(size);
    this.sharedNumbers = new Uint8Array(size);
  }

  /** Of two files that a store has for one name the later holds: a repeated entry, or a multi-release jar's. */
  add(store: Store): void {
    const contents = this.contentsOf(store);
    const { hashes, marks } = contents.files;
    const { mark } = KINDS[this.kind];
    this.storeNumbers.fill(this.inOrder.push(contents) - 1, contents.first, contents.first + contents.size);
    for (let position = 0; position < marks.length; position++)
      if ((marks[position] ?? 0) & mark) this.insert(contents, position, hashes[position] ?? 0);
    for (const [extra, { name }] of contents.versioned.entries())
      this.insert(contents, marks.length + extra, hashName(name));
  }

  has(store: Store): boolean {
    return this.byStore.has(store);
  }

  contentsOf(store: Store): Contents {
    const contents = this.byStore.get(store);
    if (!contents) throw new Error(`${store.path} is not indexed`);
    return contents;
  }

  /** A name's package. Names are mostly asked about package by package, and a string that is kept is hashed once. */
  packageOf(name: string): string {
    const length = Math.max(0, name.lastIndexOf("/"));
    if (length !== this.lastPackage.length || !name.startsWith(this.lastPackage))
      this.lastPackage = name.slice(0, length);
    return this.lastPackage;
  }

  /** In the order in which they were added. The JDK's image is not among them. */
  storesWithPackage(packageName: string): readonly Store[] {
    if (!this.storesByPackage) {
      this.storesByPackage = new Map();
      for (const { store, packages } of this.inOrder)
        for (const name of packages) getOrCreate(this.storesByPackage, name, (): Store[] => []).push(store);
    }
    return this.storesByPackage.get(packageName) ?? [];
  }

  /** Every name outside the JDK's image. */
  names(): Iterable<string> {
    return new Set(this.inOrder.flatMap(({ names }) => names));
  }

  entriesOf(name: string): readonly Entry[] {
    const entries: Entry[] = [];
    for (let number = this.firstWith(hashName(name)); number !== NONE; number = this.nextWith(number))
      if (this.nameOf(number) === name) entries.push(this.entryOf(number));
    for (const image of this.images) {
      const entry = image.moduleOf(this.packageOf(name)) && image.find(name + this.suffix);
      if (entry) entries.push(entry);
    }
    return entries.reverse();
  }

  /** The names that have this hash: nearly always one, or none. */
  namesWith(hash: number): string[] {
    const names: string[] = [];
    for (let number = this.firstWith(hash); number !== NONE; number = this.nextWith(number)) {
      const name = this.nameOf(number);
      if (!names.includes(name)) names.push(name);
    }
    return names;
  }

  /** The number of a file whose name has this hash, or -1. `nextWith` gives the others. */
  firstWith(hash: number): number {
    return this.skipTo(hash, this.latest[hash & (this.latest.length - 1)] ?? NONE);
  }

  nextWith(number: number): number {
    return this.skipTo(this.hashes[number] ?? 0, this.previous[number] ?? NONE);
  }

  hashOf(number: number): number {
    return this.hashes[number] ?? 0;
  }

  /** Whether no other file has its name's hash. */
  hasOwnHash(number: number): boolean {
    return this.firstWith(this.hashOf(number)) === number && this.nextWith(number) === NONE;
  }

  /** Whether another store has a file of the same name, the JDK's image aside. */
  isShared(number: number): boolean {
    return this.sharedNumbers[number] === 1;
  }

  /** Undefined for a file of the JDK's image. */
  numberOf({ store, position }: Entry): number | undefined {
    if (position === undefined) return undefined;
    const contents = this.contentsOf(store);
    return contents.first + contents.placeOf(position);
  }

  holderOf(number: number): Contents {
    return at(this.inOrder, this.storeNumbers[number] ?? NONE);
  }

  nameOf(number: number): string {
    const contents = this.holderOf(number);
    return contents.nameAt(number - contents.first);
  }

  entryOf(number: number): Entry {
    const contents = this.holderOf(number);
    return contents.entryAt(number - contents.first);
  }

  private skipTo(hash: number, start: number): number {
    let number = start;
    while (number !== NONE && this.hashes[number] !== hash) number = this.previous[number] ?? NONE;
    return number;
  }

  private insert(contents: Contents, position: number, hash: number): void {
    const number = contents.first + position;
    let other = this.firstWith(hash);
    const name = other === NONE ? "" : contents.nameAt(position);
    while (other !== NONE && this.nameOf(other) !== name) other = this.nextWith(other);
    if (other !== NONE && this.holderOf(other) === contents) {
      const earlier = this.entryOf(other).name;
      const later = this.entryOf(number).name;
      if (earlier === later) contents.repeated.add(later);
      this.unlink(contents, other - contents.first);
      contents.superseded.add(other - contents.first);
      this.sharedNumbers[number] = this.sharedNumbers[other] ?? 0;
    } else if (other !== NONE) {
      this.shared.add(name);
      this.sharedNumbers[number] = this.sharedNumbers[other] = 1;
    }
    const bucket = hash & (this.latest.length - 1);
    this.hashes[number] = hash;
    this.previous[number] = this.latest[bucket] ?? NONE;
    this.latest[bucket] = number;
    contents.count++;
  }

  private unlink(contents: Contents, position: number): void {
    const number = contents.first + position;
    const bucket = (this.hashes[number] ?? 0) & (this.latest.length - 1);
    let later = this.latest[bucket] ?? NONE;
    if (later === number) this.latest[bucket] = this.previous[number] ?? NONE;
    else {
      while (later !== NONE && this.previous[later] !== number) later = this.previous[later] ?? NONE;
      this.previous[later] = this.previous[number] ?? NONE;
    }
    contents.count--;
  }
}
