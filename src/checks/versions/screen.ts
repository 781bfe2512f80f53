import { majorVersionOf } from "../../classfile/class-file.js";
import type { RowReference } from "../../classfile/class-row.js";
import { FLAG_MASK } from "../../classfile/hash-constants.js";
import { joinWords, type MemberId } from "../../classfile/hashes.js";
import type { IndexedTree } from "../../index/indexed-tree.js";
import { isEncapsulated } from "../../jvm/access.js";
import type { Linker } from "../../jvm/linker.js";
import { OBJECT } from "../../jvm/stand-in-object.js";
import { isFault, isType, type Type } from "../../jvm/type.js";
import type { Loader } from "../../loaders/loader.js";
import { isInFullView } from "./full-view.js";
import { AMBIGUOUS, type Owner, type Owners } from "./owners.js";
import { newScreenAssembly, Stage, type ScreenAssembly } from "./screen-assembly.js";
import { FIT, FOUND, JDK } from "./screen-codes.js";

/** What the linker must still judge of a class. */
export interface Doubts {
  fit: FIT;
  /** Absent if all are in doubt. */
  references?: RowReference[];
}

const MAX_VERSION = 0xffff;
export const ALL_IN_DOUBT: Doubts = { fit: FIT.unknown };
export const NO_DOUBTS: Doubts = { fit: FIT.plain, references: [] };

/**
 * Passes the classes that plainly fit the other jars, without loading them. That is most of them, and loading a class
 * costs more than all its references. Any doubt is left to the linker. The work is done in assembly/.
 */
export class Screen {
  private readonly assembly: ScreenAssembly;
  private readonly tree: IndexedTree;
  private references: RowReference[] | undefined;
  private view!: View;

  constructor(private readonly linker: Linker) {
    const doubt = (hash: number, id: MemberId | undefined, uses: number): void =>
      void (this.references ??= []).push({ hash, id, uses });
    this.tree = linker.tree;
    this.assembly = newScreenAssembly({
      find: (hash, user) => this.find(this.view.owners.get(hash, user)),
      readFromJdk: (address, hash, user) => this.readFromJdk(address, hash, user),
      doubtMember: (hash, low, high) => doubt(hash, joinWords(low, high), high & FLAG_MASK),
      doubtClass: (hash, uses) => doubt(hash, undefined, uses),
    });
  }

  /** Turns to a loader. Those of its classes that have one copy are declared by hash, with no lookup by name. */
  open(loader: Loader, owners: Owners): void {
    const { assembly, tree } = this;
    const { classes, table, release } = tree;
    const maxVersion = release === undefined ? MAX_VERSION : Math.min(MAX_VERSION, majorVersionOf(release));
    assembly.forgetClasses(classes.size);
    const screened = new Stage(assembly);
    this.view = { loader, owners, screened, found: new Stage(assembly) };
    for (const source of tree.ownSourcesOf(loader)) {
      if (!isInFullView(this.linker.lookup, loader, source)) continue;
      const [{ first, positions }, id] = [classes.contentsOf(source.store), tree.idOf(source)];
      for (const position of positions) {
        const number = first + position;
        if (!classes.hasOwnHash(number) || !table.isSound(number)) continue;
        const block = screened.put(table.wordsOf(number));
        assembly.declareSole(block, block + 4 * table.startOf(number), id, number, classes.hashOf(number), maxVersion);
      }
    }
  }

  /** Undefined for a class that passes. `source` is the id of the one that holds it. */
  doubtsAbout(number: number, source: number): Doubts | undefined {
    const { table } = this.tree;
    if (!table.isSound(number)) return ALL_IN_DOUBT;
    const block = this.view.screened.put(table.wordsOf(number));
    const fit = this.assembly.screen(block, block + 4 * table.startOf(number), source, number);
    const { references } = this;
    this.references = undefined;
    if (fit === FIT.unknown) return ALL_IN_DOUBT;
    return fit === FIT.plain && !references ? undefined : { fit, references: references ?? [] };
  }

  private find(owner: Owner): number {
    const { assembly, linker } = this;
    const { name, loaded } = owner;
    if (owner === AMBIGUOUS || isFault(loaded)) return assembly.newClass(FOUND.doubtful);
    if (isType(loaded)) return this.declare(assembly.newClass(FOUND.doubtful), loaded);
    const copy = linker.find(this.view.loader, name);
    const isInJdk = copy ? copy.stop.loader.role === "jdk" : name === OBJECT;
    return assembly.newClass(isInJdk ? FOUND.inJdk : FOUND.blameless);
  }

  private readFromJdk(address: number, hash: number, user: number): void {
    const { loader, owners } = this.view;
    const type = this.linker.type(loader, owners.get(hash, user).name);
    this.assembly.setFound(address, FOUND.blameless);
    if (type) this.declare(address, type);
  }

  /** The screen follows supertypes as its loader sees them, so a class that has others is not declared. */
  private declare(address: number, type: Type): number {
    const { loader, owners, found } = this.view;
    const { copy, row, supertypes } = type;
    if (type.loader !== loader && supertypes.some((above) => this.linker.type(loader, above.name) !== above))
      return address;
    for (const { name } of supertypes) owners.learn(name);
    const source = copy && type.loader.role !== "jdk" ? this.tree.idOf(copy.stop.source) : JDK;
    const block = found.put(row.block.words);
    const number = copy ? this.tree.table.numberOf(copy.entry) : 0;
    this.assembly.declare(address, block, block + 4 * row.start, source, number);
    if (copy && isEncapsulated(this.tree, copy)) this.assembly.close(address);
    return address;
  }
}

/** The loader in hand. A class is found while another is being screened, so each has a stage. */
interface View {
  loader: Loader;
  owners: Owners;
  screened: Stage;
  found: Stage;
}
