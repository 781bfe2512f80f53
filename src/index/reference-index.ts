import { at, getOrCreate } from "../base/collections.js";
import {
  annotationHash,
  combineHashes,
  hashName,
  referenceHash,
  stringHash,
  supertypeHash,
  type MemberId,
} from "../classfile/hashes.js";
import { FIELD } from "../classfile/row-layout.js";
import type { Entry } from "../sources/store.js";
import type { IndexedTree } from "./indexed-tree.js";

/** A class file in a checked loader, whether or not it loads. */
export interface Candidate {
  name: string;
  entry: Entry;
}

const NOBODY: Candidate[] = [];

/** The class table turned round: who may refer to a class or member. Answers come from hashes, so some are too many. */
export class ReferenceIndex {
  /** A hash's top bits choose its bucket: `items` from `ends[bucket - 1]` up to `ends[bucket]`. */
  private readonly shift: number;
  private readonly ends: Int32Array;
  /** A class's place in `numbers`, above the hash's other bits. */
  private readonly items: Int32Array;
  private readonly candidates: (Candidate | undefined)[];
  private readonly knownSubtypes = new Map<string, Candidate[]>();

  /** A counting sort of every row's hashes. Answers come in the order of `numbers`. */
  constructor(
    private readonly tree: IndexedTree,
    private readonly numbers: number[],
  ) {
    const { table } = tree;
    this.candidates = new Array<Candidate | undefined>(tree.classes.size).fill(undefined);
    const shift = (this.shift = 32 - Math.max(8, Math.ceil(Math.log2(numbers.length + 1))));
    const ends = (this.ends = new Int32Array(2 ** (32 - shift)));
    let hashes = new Int32Array(0);
    const read = (number: number): number => {
      const words = table.wordsOf(number);
      if (hashes.length < words.length) hashes = new Int32Array(2 * words.length);
      return hashesOf(words, table.startOf(number), hashes);
    };
    for (const number of numbers) {
      const count = read(number);
      countAll(hashes, count, ends, shift);
    }
    let total = 0;
    for (let bucket = 0; bucket < ends.length; bucket++) {
      const size = ends[bucket] ?? 0;
      ends[bucket] = total;
      total += size;
    }
    const items = (this.items = new Int32Array(total));
    for (let place = 0; place < numbers.length; place++) {
      const count = read(numbers[place] ?? 0);
      placeAll(hashes, count, ends, shift, items, place << shift);
    }
  }

  directSubtypes(name: string): Candidate[] {
    return this.holding(supertypeHash(hashName(name)));
  }

  /** Direct or not, through any copy of the classes between. */
  subtypes(name: string): Candidate[] {
    return getOrCreate(this.knownSubtypes, name, () => {
      if (this.directSubtypes(name).length === 0) return NOBODY;
      const names = new Set([name]);
      const found = new Map<Entry, Candidate>();
      for (const supertype of names) {
        for (const subtype of this.directSubtypes(supertype)) {
          names.add(subtype.name);
          found.set(subtype.entry, subtype);
        }
      }
      return [...found.values()];
    });
  }

  /** Classes that name it anywhere: in code, a descriptor, a signature or an annotation. */
  mentioning(name: string): Candidate[] {
    return this.holding(hashName(name));
  }

  /** The same by their numbers, for those who will pass over most of them. */
  numbersMentioning(nameHash: number): number[] {
    return this.numbersWith(nameHash);
  }

  /** Classes that have its binary name in a string. */
  naming(name: string): Candidate[] {
    return this.holding(stringHash(hashName(name)));
  }

  /** Classes that carry the annotation. */
  annotatedWith(name: string): Candidate[] {
    const hash = hashName(name);
    return this.holding(annotationHash(hash)).filter(({ entry }) => this.tree.table.mentions(entry, hash));
  }

  /** Classes whose code uses the member through the owner with this hash. */
  using(ownerHash: number, member: MemberId): Candidate[] {
    return this.holding(referenceHash(ownerHash, member));
  }

  /** Whether `using` would find anybody. */
  isUsed(ownerHash: number, member: MemberId): boolean {
    const { ends, items, shift } = this;
    const hash = referenceHash(ownerHash, member);
    const bucket = hash >>> shift;
    for (let slot = bucket === 0 ? 0 : (ends[bucket - 1] ?? 0); slot < (ends[bucket] ?? 0); slot++)
      if ((((items[slot] ?? 0) ^ hash) & ((1 << shift) - 1)) === 0) return true;
    return false;
  }

  candidateOf(number: number): Candidate {
    const { classes } = this.tree;
    return (this.candidates[number] ??= { name: classes.nameOf(number), entry: classes.entryOf(number) });
  }

  private holding(hash: number): Candidate[] {
    const numbers = this.numbersWith(hash);
    return numbers.length === 0 ? NOBODY : numbers.map((number) => this.candidateOf(number));
  }

  private numbersWith(hash: number): number[] {
    const { ends, items, shift } = this;
    const bucket = hash >>> shift;
    const tailMask = (1 << shift) - 1;
    const end = ends[bucket] ?? 0;
    const found: number[] = [];
    for (let slot = bucket === 0 ? 0 : (ends[bucket - 1] ?? 0), last = -1; slot < end; slot++) {
      const item = items[slot] ?? 0;
      if ((item ^ hash) & tailMask || item >>> shift === last) continue;
      last = item >>> shift;
      found.push(at(this.numbers, last));
    }
    return found;
  }
}

/** Writes the hashes that a row is found by, and returns how many there are. */
function hashesOf(words: Int32Array, start: number, target: Int32Array): number {
  let count = 0;
  const classes = start + (words[start + FIELD.classes] ?? 0);
  for (let word = start + (words[start + FIELD.references] ?? 0); word < classes; word += 3)
    target[count++] = combineHashes(words[word] ?? 0, words[word + 1] ?? 0);
  const mentions = start + (words[start + FIELD.mentions] ?? 0);
  for (let word = start + (words[start + FIELD.strings] ?? 0); word < mentions; word += 2)
    target[count++] = stringHash(words[word] ?? 0);
  const end = start + (words[start + FIELD.end] ?? 0);
  for (let word = mentions; word < end; word++) target[count++] = words[word] ?? 0;
  return count;
}

function countAll(hashes: Int32Array, count: number, sizes: Int32Array, shift: number): void {
  for (let item = 0; item < count; item++) {
    const bucket = (hashes[item] ?? 0) >>> shift;
    sizes[bucket] = (sizes[bucket] ?? 0) + 1;
  }
}

function placeAll(
  hashes: Int32Array,
  count: number,
  ends: Int32Array,
  shift: number,
  items: Int32Array,
  head: number,
): void {
  const tailMask = (1 << shift) - 1;
  for (let item = 0; item < count; item++) {
    const hash = hashes[item] ?? 0;
    const slot = ends[hash >>> shift] ?? 0;
    ends[hash >>> shift] = slot + 1;
    items[slot] = head | (hash & tailMask);
  }
}
