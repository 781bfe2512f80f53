import { inflateSync } from "node:zlib";
import { viewOf } from "../../base/bytes.js";
import { getOrCreate } from "../../base/collections.js";
import { causeOf, FormatError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { decodeModifiedUtf8 } from "../../classfile/constant-pool.js";
import type { Window } from "../zip/window.js";

const MAGIC = 0xcafedada;
// Seven 32-bit words: magic, version, flags, resource count, table length, locations size, strings size.
const HEADER_SIZE = 28;
// Magic (4), compressed size (8), size (8), decompressor name (4), its configuration (4), is-terminal (1).
const COMPRESSED_HEADER_SIZE = 29;
const NOT_ASCII = /[\x80-\xff]/;
const ATTRIBUTE = { module: 1, parent: 2, base: 3, extension: 4, offset: 5, compressedSize: 6, size: 7 } as const;

/** The files of one folder in one module. A file is known by its location: an offset into the index. */
export interface ImageFolder {
  module: string;
  folder: string;
  locations: number[];
}

/**
 * The JDK's `lib/modules` file: a header, a hash table (which we skip), the offset of each location, the locations,
 * their strings, and then the content.
 */
export class Image {
  private readonly index: Buffer;
  private readonly isLittleEndian: boolean;
  private readonly offsetsStart: number;
  private readonly locationsStart: number;
  private readonly stringsStart: number;
  /** All of them, a character for each byte: a slice of this costs less than decoding each. */
  private readonly strings: string;
  private readonly attributes = new Float64Array(32);

  constructor(private readonly window: Window) {
    const header = window.read(0, HEADER_SIZE);
    // An image has its platform's byte order.
    this.isLittleEndian = header.readUInt32LE(0) === MAGIC;
    if (this.word(header, 0) !== MAGIC)
      throw new FormatError(`not a JDK image: found the bytes ${header.toString("hex", 0, 4)}`);
    const version = this.word(header, 4) >>> 16;
    if (version !== 1) throw new FormatError(`expected image version 1, found ${version}`);
    const tableSize = 4 * this.word(header, 16);
    this.offsetsStart = HEADER_SIZE + tableSize;
    this.locationsStart = this.offsetsStart + tableSize;
    this.stringsStart = this.locationsStart + this.word(header, 20);
    const indexSize = this.stringsStart + this.word(header, 24);
    if (indexSize > LIMITS.entrySize.value) throw new FormatError(`its index claims ${indexSize} bytes`);
    this.index = window.read(0, indexSize);
    this.strings = this.index.toString("latin1", this.stringsStart);
  }

  /** Groups by string offsets, so that only a thousand of its thirty thousand names are decoded. */
  folders(): ImageFolder[] {
    const byModule = new Map<number, Map<number, number[]>>();
    const [noFolders, noLocations] = [(): Map<number, number[]> => new Map(), (): number[] => []];
    const view = viewOf(this.index);
    for (let at = this.offsetsStart; at < this.locationsStart; at += 4) {
      const location = view.getUint32(at, this.isLittleEndian);
      const attributes = this.decode(location, ATTRIBUTE.parent);
      const folders = getOrCreate(byModule, (attributes[ATTRIBUTE.module] ?? 0) | 0, noFolders);
      getOrCreate(folders, (attributes[ATTRIBUTE.parent] ?? 0) | 0, noLocations).push(location);
    }
    return [...byModule].flatMap(([moduleOffset, folders]) => {
      const module = this.string(moduleOffset);
      // These hold the directory listings of the jrt: file system.
      if (module === "" || module === "modules" || module === "packages") return [];
      return [...folders].map(([folder, locations]) => ({ module, folder: this.string(folder), locations }));
    });
  }

  fileName(location: number): string {
    const attributes = this.decode(location);
    const extension = this.string(attributes[ATTRIBUTE.extension] ?? 0);
    return this.string(attributes[ATTRIBUTE.base] ?? 0) + (extension && `.${extension}`);
  }

  read(location: number): Buffer {
    const attributes = this.decode(location);
    const [size = 0, compressedSize = 0] = [attributes[ATTRIBUTE.size], attributes[ATTRIBUTE.compressedSize]];
    if (Math.max(size, compressedSize) > LIMITS.entrySize.value)
      throw new FormatError(`a resource claims ${size} bytes`);
    const content = this.window.read(this.index.length + (attributes[ATTRIBUTE.offset] ?? 0), compressedSize || size);
    return compressedSize ? this.decompress(content, size) : content;
  }

  private word(buffer: Buffer, offset: number): number {
    return this.isLittleEndian ? buffer.readUInt32LE(offset) : buffer.readUInt32BE(offset);
  }

  private decompress(content: Buffer, size: number): Buffer {
    if (content.length < COMPRESSED_HEADER_SIZE) throw new FormatError("a compressed resource has no header");
    const method = this.string(this.word(content, 20));
    if (method !== "zip") throw new FormatError(`it was linked with "${method}" compression; only "zip" can be read`);
    try {
      return inflateSync(content.subarray(COMPRESSED_HEADER_SIZE), { maxOutputLength: Math.max(1, size) });
    } catch (error) {
      throw new FormatError(`corrupt compressed resource: ${causeOf(error)}`);
    }
  }

  /** Each attribute is a byte of kind (5 bits) and length less one (3 bits), then a big-endian value. Kind 0 ends.
   * They stand in the order of their kinds, and those after `last` are not read. */
  private decode(location: number, last: number = ATTRIBUTE.size): Float64Array {
    const { index, attributes } = this;
    for (let kind = 1; kind <= last; kind++) attributes[kind] = 0;
    for (let at = this.locationsStart + location, count = 0; at < this.stringsStart && count < 32; count++) {
      const head = index[at++] ?? 0;
      if (head >> 3 === 0 || head >> 3 > last) return attributes;
      let value = 0;
      for (let length = (head & 7) + 1; length > 0; length--) value = value * 256 + (index[at++] ?? 0);
      attributes[head >> 3] = value;
    }
    throw new FormatError(`the location at offset ${location} has no end`);
  }

  private string(offset: number): string {
    const { strings, stringsStart } = this;
    const end = strings.indexOf("\0", offset);
    if (end < 0 || end - offset > 65_535) throw new FormatError(`the string at offset ${offset} has no end`);
    const text = strings.slice(offset, end);
    return NOT_ASCII.test(text) ? decodeModifiedUtf8(this.index, stringsStart + offset, stringsStart + end) : text;
  }
}
