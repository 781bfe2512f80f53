import { free } from "../../base/bytes.js";
import { getOrCreate } from "../../base/collections.js";
import { FormatError, unlessBad } from "../../base/errors.js";
import { enforceLimit } from "../../base/limits.js";
import { pathAt, type FileList } from "../file-list.js";
import type { FilePool, FileStamp } from "../file-pool.js";
import { metaEntries } from "../jar-facts.js";
import type { Child, Entry, Tree } from "../store.js";
import type { Inflation, InflationAccount } from "./inflation.js";
import { checkSize, listingOf, packingAt, partOf, type Listing } from "./listing.js";
import { dataOffset, readPacked, STORED, unpack, unpackInBackground, type Packing } from "./unpack.js";
import { bufferWindow, fileWindow, subWindow, type Window } from "./window.js";

interface Origin {
  window: Window;
  /** How many archives it is inside. */
  depth: number;
  /** Whether its bytes are in memory only while the cache has room for them. */
  isInflated: boolean;
  inflation: Inflation;
  account: InflationAccount;
}

const METADATA = /^META-INF\/([^/]+|services\/.+|maven\/.+\/pom\.properties)$/;
const METADATA_BYTES = 1024 * 1024;

/** A jar, a jar inside one, or a folder inside either. */
export class ZipStore implements Tree {
  private made?: (Entry | undefined)[];
  private all?: Entry[];
  private readonly kept = new Map<Entry, Buffer>();
  private readonly nested = new Map<string, ZipStore>();

  private constructor(
    readonly kind: "jar" | "directory",
    readonly path: string,
    private readonly origin: Origin,
    readonly listing: Listing,
    readonly file?: string,
    /** The store that it lies in, and its path there. */
    readonly place?: { parent: ZipStore; name: string },
  ) {
    origin.inflation.declare(origin.account, listing.classBytes);
    if (origin.isInflated && kind === "jar") this.keepMetadata();
  }

  static open(stamp: FileStamp, pool: FilePool, inflation: Inflation, listing?: Listing): ZipStore {
    if (listing) pool.markSeen(stamp);
    const account = { path: stamp.path, fileSize: stamp.size, declared: 0 };
    const origin = { window: fileWindow(pool, stamp), depth: 0, isInflated: false, inflation, account };
    return new ZipStore("jar", stamp.path, origin, listing ?? listingOf(origin.window, stamp.path), stamp.file);
  }

  get window(): Window {
    return this.origin.window;
  }

  fileList(): FileList {
    return this.listing.files;
  }

  entryAt(position: number): Entry {
    const { files } = this.listing;
    const made = (this.made ??= new Array<Entry | undefined>(files.ends.length));
    const known = made[position];
    if (known) return known;
    const { size, crc } = packingAt(this.listing, position);
    return (made[position] = { store: this, name: pathAt(files, position), position, size, crc });
  }

  entries(): readonly Entry[] {
    return (this.all ??= Array.from(this.listing.files.ends, (_, position) => this.entryAt(position)));
  }

  find(name: string): Entry | undefined {
    const { text, ends } = this.listing.files;
    for (let position = ends.length - 1; position >= 0; position--) {
      const start = ends[position - 1] ?? 0;
      if (ends[position] === start + name.length && text.startsWith(name, start)) return this.entryAt(position);
    }
    return undefined;
  }

  read(entry: Entry): Buffer {
    const packing = this.packingOf(entry);
    checkSize(packing, () => this.pathOf(entry.name));
    return unpack(this.kept.get(entry) ?? readPacked(this.window, packing), packing);
  }

  pathOf(name: string): string {
    return `${this.path}${this.kind === "jar" ? "!" : ""}/${name}`;
  }

  children(folder: string): Child[] {
    const children = new Map<string, Child>();
    for (const { name } of this.below(asPrefix(folder))) {
      const slash = name.indexOf("/");
      const child = slash < 0 ? name : name.slice(0, slash);
      if (!children.has(child)) children.set(child, { name: child, isDirectory: slash >= 0 });
    }
    return [...children.values()];
  }

  folder(name: string): ZipStore | undefined {
    const prefix = asPrefix(name);
    if (prefix === "") return this;
    const known = this.nested.get(prefix);
    const files = known ? [] : this.below(prefix);
    if (files.length === 0) return known;
    const store = new ZipStore(
      "directory",
      this.pathOf(prefix.slice(0, -1)),
      this.origin,
      partOf(this.listing, files),
      undefined,
      { parent: this, name: prefix },
    );
    this.nested.set(prefix, store);
    return store;
  }

  archive(name: string): ZipStore {
    return getOrCreate(this.nested, name, () => {
      const entry = this.find(name);
      if (!entry) throw new FormatError("no such entry");
      const [path, packing, depth] = [this.pathOf(name), this.packingOf(entry), this.origin.depth + 1];
      const { window: outer, inflation } = this.origin;
      enforceLimit("nesting", depth, path);
      const isStored = packing.method === STORED;
      if (!isStored) this.declare(entry);
      // A stored archive is a window on its parent. A compressed one is inflated, and kept while there is room.
      const window = isStored
        ? subWindow(outer, dataOffset(outer, packing), packing.compressedSize)
        : bufferWindow(packing.size, () => inflation.cached(entry, () => unpack(readPacked(outer, packing), packing)));
      const origin = { ...this.origin, window, depth, isInflated: this.origin.isInflated || !isStored };
      return new ZipStore("jar", path, origin, listingOf(window, path), undefined, { parent: this, name });
    });
  }

  async prefetch(name: string): Promise<void> {
    const entry = this.find(name);
    const packing = entry && this.packingOf(entry);
    if (!entry || !packing || packing.method === STORED || this.nested.has(name)) return;
    this.declare(entry);
    const packed = unlessBad(() => readPacked(this.window, packing));
    const content = packed && (await unpackInBackground(packed, packing));
    if (packed && !this.origin.isInflated) free(packed);
    if (content) this.origin.inflation.cached(entry, () => content);
  }

  /** Holds a compressed archive against the limits, once. */
  private declare(archive: Entry): void {
    const { size, compressedSize } = this.packingOf(archive);
    enforceLimit("nestedArchiveSize", Math.max(size, compressedSize), this.pathOf(archive.name));
    this.origin.inflation.declareOnce(archive, this.origin.account, size);
  }

  packingOf({ position = -1 }: Entry): Packing {
    return packingAt(this.listing, position);
  }

  /** The files whose paths start so, with the rest of each path. */
  private below(prefix: string): { position: number; name: string }[] {
    const { text, ends } = this.listing.files;
    const found = [];
    for (let position = 0, start = 0; position < ends.length; start = ends[position++] ?? 0) {
      const end = ends[position] ?? 0;
      if (end - start >= prefix.length && text.startsWith(prefix, start))
        found.push({ position, name: text.slice(start + prefix.length, end) });
    }
    return found;
  }

  /** Every jar is asked for these, at several points of a scan. That must not inflate all the jars again. */
  private keepMetadata(): void {
    let room = METADATA_BYTES;
    for (const entry of metaEntries(this)) {
      const packing = this.packingOf(entry);
      if (!METADATA.test(entry.name) || (room -= packing.compressedSize) < 0) continue;
      const packed = unlessBad(() => readPacked(this.window, packing));
      if (packed) this.kept.set(entry, Buffer.from(packed));
    }
  }
}

function asPrefix(folder: string): string {
  return folder === "" || folder.endsWith("/") ? folder : `${folder}/`;
}
