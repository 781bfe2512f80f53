import { TAG } from "../../classfile/constant-pool.js";
import { hashName } from "../../classfile/hashes.js";
import { loads } from "../../jvm/define.js";
import type { Linker } from "../../jvm/linker.js";
import { isFault, isType, type Loaded } from "../../jvm/type.js";
import type { Loader } from "../../loaders/loader.js";
import { elementClass } from "../../names/descriptors.js";

/**
 * A class that code refers to. `loaded` is unknown for the JDK's, whose version is not ours to judge, and for one that
 * fails under its supertypes, which is told by itself.
 */
export interface Owner {
  name: string;
  loaded: Loaded;
}

/** Two names have its hash, so only the class file can tell. */
export const AMBIGUOUS: Owner = { name: "", loaded: "unknown" };

/** From the hashes in the class table to the classes that one loader gets for them. */
export class Owners {
  private readonly known = new Map<number, Owner>();

  constructor(
    private readonly linker: Linker,
    private readonly loader: Loader,
  ) {}

  /** `user` is the number of a class file that refers to it. */
  get(hash: number, user: number): Owner {
    let owner = this.known.get(hash);
    if (!owner) this.known.set(hash, (owner = this.load(hash, user)));
    return owner;
  }

  /** Spares reading a class file for this name. */
  learn(name: string): void {
    const { classes, table } = this.linker.tree;
    const hash = hashName(name);
    if (classes.firstWith(hash) < 0) table.unindexedNames.set(hash, name);
  }

  private load(hash: number, user: number): Owner {
    const { linker, loader } = this;
    const [name = this.nameIn(user, hash), other] = linker.tree.classes.namesWith(hash);
    if (name === undefined || other !== undefined) return AMBIGUOUS;
    const copy = name.startsWith("java/") ? undefined : linker.find(loader, name);
    if (name.startsWith("java/") || copy?.stop.loader.role === "jdk") return { name, loaded: "unknown" };
    const loaded = linker.load(loader, name);
    const failsUnderSupertypes = isFault(loaded)
      ? loaded.target !== name || (!!copy && loaded.cause === "missing-class")
      : isType(loaded) && !loads(linker, loaded);
    return { name, loaded: failsUnderSupertypes ? "unknown" : loaded };
  }

  private nameIn(user: number, hash: number): string | undefined {
    const { tree } = this.linker;
    const names = tree.table.unindexedNames;
    if (names.has(hash)) return names.get(hash);
    tree.reader.parse(tree.table.entryOf(user), ({ pool }) => {
      for (let index = 1; index < pool.count; index++) {
        if (pool.tag(index) !== TAG.Class || tree.classes.firstWith(pool.nameHash(index)) >= 0) continue;
        const name = elementClass(pool.name(index));
        if (name !== undefined) names.set(hashName(name), name);
      }
    });
    return names.get(hash);
  }
}
