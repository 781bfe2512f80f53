import { at, getOrCreate } from "../base/collections.js";
import { internalPackage } from "../names/convert.js";
import { MARK, pathAt, type FileList } from "../sources/file-list.js";
import type { Entry, Store } from "../sources/store.js";

/** What one store gives a loader: its classes, or its resources. Each file has a number, counted over all stores. */
export class Contents {
  /** The paths that the jar holds more than once. */
  readonly repeated = new Set<string>();
  /** The positions of files that a later one of the same name replaces. */
  readonly superseded = new Set<number>();
  count = 0;
  private versionedPlaces?: Map<number | undefined, number>;
  private knownPackages?: Map<string, number[]>;

  constructor(
    readonly store: Store,
    readonly files: FileList,
    /** A multi-release jar's files for this release. They get the positions after the last file. */
    readonly versioned: { name: string; entry: Entry }[],
    /** The number of its first file. */
    readonly first: number,
    private readonly mark: number,
    private readonly suffixLength: number,
  ) {}

  /** How many numbers it takes. */
  get size(): number {
    return this.files.marks.length + this.versioned.length;
  }

  nameAt(position: number): string {
    const extra = position - this.files.marks.length;
    return extra < 0 ? pathAt(this.files, position, this.suffixLength) : at(this.versioned, extra).name;
  }

  entryAt(position: number): Entry {
    const extra = position - this.files.marks.length;
    return extra < 0 ? this.store.entryAt(position) : at(this.versioned, extra).entry;
  }

  /** The position under which it lists the store's file at this position. */
  placeOf(position: number): number {
    return (this.files.marks[position] ?? 0) & this.mark ? position : this.versionedPlaceOf(position);
  }

  private versionedPlaceOf(position: number): number {
    this.versionedPlaces ??= new Map(
      this.versioned.map(({ entry }, extra) => [entry.position, this.files.marks.length + extra]),
    );
    return this.versionedPlaces.get(position) ?? position;
  }

  /** Whether a loader finds this file. */
  isFound(position: number): boolean {
    const isListed = ((this.files.marks[position] ?? this.mark) & this.mark) !== 0;
    return isListed && (this.superseded.size === 0 || !this.superseded.has(position));
  }

  /** Of every file that a loader can find. */
  get positions(): number[] {
    const positions: number[] = [];
    for (let position = 0; position < this.size; position++) if (this.isFound(position)) positions.push(position);
    return positions;
  }

  get names(): string[] {
    return this.positions.map((position) => this.nameAt(position));
  }

  /** With slashes. */
  get packages(): Iterable<string> {
    return this.runsByPackage.keys();
  }

  hasPackage(name: string): boolean {
    return this.runsByPackage.has(name);
  }

  positionsIn(packageName: string): number[] {
    const { marks } = this.files;
    const positions: number[] = [];
    for (const start of this.runsByPackage.get(packageName) ?? []) {
      for (
        let position = start;
        position === start || !((marks[position] ?? MARK.newFolder) & MARK.newFolder);
        position++
      )
        if (this.isFound(position)) positions.push(position);
    }
    return positions;
  }

  namesIn(packageName: string): string[] {
    return this.positionsIn(packageName).map((position) => this.nameAt(position));
  }

  /** A jar lists a folder's files together. These are where each such run starts. */
  private get runsByPackage(): Map<string, number[]> {
    if (this.knownPackages) return this.knownPackages;
    const runs = new Map<string, number[]>();
    const { marks } = this.files;
    for (let position = 0, isNew = true; position < this.size; position++) {
      isNew ||= ((marks[position] ?? MARK.newFolder) & MARK.newFolder) !== 0;
      if (!isNew || !this.isFound(position)) continue;
      getOrCreate(runs, internalPackage(this.nameAt(position)), (): number[] => []).push(position);
      isNew = false;
    }
    return (this.knownPackages = runs);
  }
}
