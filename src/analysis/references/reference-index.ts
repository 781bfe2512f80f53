import { at } from "../../base/collections.js";
import { DIGEST_HEADER, hashName } from "../../classfile/digest.js";
import type { Entry, Store } from "../../sources/store.js";
import type { Model } from "../model.js";
import type { Digests } from "./digest-job.js";

/** A class file in a checked loader, whether or not it loads. */
export interface Candidate {
  name: string;
  entry: Entry;
}

type Section = "supertypes" | "classes";

/** Who may refer to a class. Answers come from hashes, so callers confirm them by parsing. */
export class ReferenceIndex {
  private readonly names: string[] = [];
  private readonly entries: Entry[] = [];
  private readonly words: Int32Array[] = [];
  private readonly starts: number[] = [];
  private readonly buckets: Record<Section, Buckets>;

  constructor(model: Model, digests: Map<Store, Digests>) {
    for (const store of model.checkedStores) {
      const { names, entries } = model.classes.contentsOf(store);
      const digest = digests.get(store);
      digest?.starts.forEach((start, number) => {
        this.names.push(at(names, number));
        this.entries.push(at(entries, number));
        this.words.push(digest.words);
        this.starts.push(start);
      });
    }
    this.buckets = { supertypes: this.invert("supertypes"), classes: this.invert("classes") };
  }

  directSubtypes(name: string): Candidate[] {
    return this.holders("supertypes", hashName(name)).map((id) => this.candidate(id));
  }

  /** Direct or not, through any copy of the classes between. */
  subtypes(name: string): Candidate[] {
    const names = new Set([name]);
    const found = new Map<Entry, Candidate>();
    for (const supertype of names) {
      for (const subtype of this.directSubtypes(supertype)) {
        names.add(subtype.name);
        found.set(subtype.entry, subtype);
      }
    }
    return [...found.values()];
  }

  /** Classes that name it anywhere: in code, a descriptor, a signature or an annotation. */
  mentioning(name: string): Candidate[] {
    return this.holders("classes", hashName(name)).map((id) => this.candidate(id));
  }

  /** Classes that refer to a member of `owner` whose name has a hash that `wanted` accepts. */
  calling(owner: string, wanted: (nameHash: number) => boolean): Candidate[] {
    const hash = hashName(owner);
    const calls = (id: number): boolean => {
      const words = at(this.words, id);
      const start = this.sectionStart(id, "classes") + this.sectionLength(id, "classes");
      const end = start + 2 * (words[at(this.starts, id) + 2] ?? 0);
      for (let pair = start; pair < end; pair += 2)
        if (words[pair] === hash && wanted(words[pair + 1] ?? 0)) return true;
      return false;
    };
    return this.inBucket("classes", hash)
      .filter(calls)
      .map((id) => this.candidate(id));
  }

  private candidate(id: number): Candidate {
    return { name: at(this.names, id), entry: at(this.entries, id) };
  }

  private holders(section: Section, hash: number): number[] {
    return this.inBucket(section, hash).filter((id) => {
      const words = at(this.words, id);
      const start = this.sectionStart(id, section);
      for (let word = start + this.sectionLength(id, section) - 1; word >= start; word--)
        if (words[word] === hash) return true;
      return false;
    });
  }

  private inBucket(section: Section, hash: number): number[] {
    const { mask, ends, ids } = this.buckets[section];
    const found: number[] = [];
    for (let slot = ends[(hash & mask) - 1] ?? 0, end = ends[hash & mask] ?? 0; slot < end; slot++) {
      if (ids[slot] !== found.at(-1)) found.push(ids[slot] ?? 0);
    }
    return found;
  }

  private sectionStart(id: number, section: Section): number {
    return at(this.starts, id) + DIGEST_HEADER + (section === "classes" ? this.sectionLength(id, "supertypes") : 0);
  }

  private sectionLength(id: number, section: Section): number {
    return at(this.words, id)[at(this.starts, id) + (section === "classes" ? 1 : 0)] ?? 0;
  }

  /** A counting sort of class ids by the low bits of each hash that they hold. */
  private invert(section: Section): Buckets {
    const count = this.starts.length;
    const mask = 2 ** Math.ceil(Math.log2(2 * count + 2)) - 1;
    const ends = new Int32Array(mask + 1);
    const sweep = (ids?: Int32Array): void => {
      for (let id = 0; id < count; id++) {
        const words = at(this.words, id);
        for (
          let word = this.sectionStart(id, section), end = word + this.sectionLength(id, section);
          word < end;
          word++
        ) {
          const bucket = (words[word] ?? 0) & mask;
          const slot = ends[bucket] ?? 0;
          ends[bucket] = slot + 1;
          if (ids) ids[slot] = id;
        }
      }
    };
    sweep();
    let total = 0;
    for (let bucket = 0; bucket <= mask; bucket++) {
      const size = ends[bucket] ?? 0;
      ends[bucket] = total;
      total += size;
    }
    const ids = new Int32Array(total);
    sweep(ids);
    return { mask, ends, ids };
  }
}

/** Bucket `n` is `ids` from `ends[n - 1]` up to `ends[n]`. */
interface Buckets {
  mask: number;
  ends: Int32Array;
  ids: Int32Array;
}
