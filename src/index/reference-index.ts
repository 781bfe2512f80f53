import { at, getOrCreate } from "../base/collections.js";
import {
  annotationHash,
  hashName,
  referenceHash,
  stringHash,
  supertypeHash,
  type MemberId,
} from "../classfile/hashes.js";
import type { Entry } from "../sources/store.js";
import type { IndexedTree } from "./indexed-tree.js";
import type { SortedHashes, SortedRows } from "./sort-hashes.js";

/** A class file in a checked loader, whether or not it loads. */
export interface Candidate {
  name: string;
  entry: Entry;
  /** In the index of classes, where that is known. */
  number?: number;
}

const NOBODY: Candidate[] = [];

/** The class table turned round: who may refer to a class or member. Answers come from hashes, so some are too many. */
export class ReferenceIndex {
  private readonly candidates: (Candidate | undefined)[];
  private readonly knownSubtypes = new Map<string, Candidate[]>();

  /** `sorted` has the hashes of the classes with these numbers. Answers come in their order. */
  constructor(
    private readonly tree: IndexedTree,
    private readonly numbers: number[],
    private readonly sorted: SortedRows,
  ) {
    this.candidates = new Array<Candidate | undefined>(tree.classes.size).fill(undefined);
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
    return this.candidatesOf(this.numbersMentioning(hashName(name)));
  }

  /** The same by their numbers, for those who will pass over most of them. */
  numbersMentioning(nameHash: number): number[] {
    return this.numbersWith(nameHash, this.sorted.mentions);
  }

  /** Classes that have its binary name in a string. A second hash confirms each. */
  naming(name: string): Candidate[] {
    const { table } = this.tree;
    return this.holding(stringHash(hashName(name))).filter(({ entry }) => table.passingRow(entry)?.hasString(name));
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
    const { ends, items, shift } = this.sorted.others;
    const hash = referenceHash(ownerHash, member);
    const bucket = hash >>> shift;
    for (let slot = bucket === 0 ? 0 : (ends[bucket - 1] ?? 0); slot < (ends[bucket] ?? 0); slot++)
      if ((((items[slot] ?? 0) ^ hash) & ((1 << shift) - 1)) === 0) return true;
    return false;
  }

  candidateOf(number: number): Candidate {
    const { classes } = this.tree;
    return (this.candidates[number] ??= { name: classes.nameOf(number), entry: classes.entryOf(number), number });
  }

  private holding(hash: number): Candidate[] {
    return this.candidatesOf(this.numbersWith(hash, this.sorted.others));
  }

  private candidatesOf(numbers: number[]): Candidate[] {
    return numbers.length === 0 ? NOBODY : numbers.map((number) => this.candidateOf(number));
  }

  private numbersWith(hash: number, { ends, items, shift }: SortedHashes): number[] {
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
