import { ACC, has } from "../../classfile/access-flags.js";
import type { ClassRow } from "../../classfile/class-row.js";
import type { MemberId } from "../../classfile/hashes.js";
import { referencesFromRow } from "../../classfile/references.js";
import { INITIALIZER } from "../../classfile/row-layout.js";
import type { Source } from "../../classpath/source.js";
import type { Contents } from "../../index/contents.js";
import { finalMethodsOf, loads } from "../../jvm/define.js";
import type { Linker } from "../../jvm/linker.js";
import { canAnyoneUse } from "../../jvm/plain-use.js";
import { resolveIn } from "../../jvm/resolve.js";
import { OBJECT } from "../../jvm/stand-in-object.js";
import { MAX_SUPERTYPES } from "../../jvm/supertypes.js";
import { ancestorsOf, isInterface, isType, type Type } from "../../jvm/type.js";
import type { Loader } from "../../loaders/loader.js";
import { demandsOf } from "../breakages/hierarchy.js";
import { isForeign } from "./libraries.js";
import { AMBIGUOUS, type Owners } from "./owners.js";
import type { SoleCopies } from "./sole-copies.js";

const NONE: readonly Type[] = [];
const [UNKNOWN, OPEN, CONTAINED] = [0, 1, 2];

/**
 * Passes the classes of one source that plainly fit the other jars, without loading them. That is most of them, and
 * loading a class costs more than all its references. Any doubt fails the screen, and the class is linked in full.
 */
export class Screen {
  private readonly contents: Contents;
  /** The number after its last file's. */
  private readonly end: number;
  /** By position: what is known of `isSelfContained`. */
  private readonly containment: Uint8Array;
  /** A caller with no special access to anything. */
  private readonly stranger: Type | undefined;
  /** By the name of a supertype: it and those above it, if they are in other jars. Null if it does not load. */
  private readonly foreignTypes = new Map<string, readonly Type[] | null>();

  constructor(
    private readonly linker: Linker,
    private readonly loader: Loader,
    private readonly source: Source,
    private readonly owners: Owners,
    private readonly sole: SoleCopies,
  ) {
    this.contents = linker.tree.classes.contentsOf(source.store);
    this.end = this.contents.first + this.contents.size;
    this.containment = new Uint8Array(this.contents.size);
    this.stranger = linker.type(loader, OBJECT);
  }

  passes(position: number): boolean {
    const number = this.contents.first + position;
    const row = this.linker.tree.table.soundRow(number);
    return (
      !!row &&
      this.fits(row, number) &&
      !row.someReference((hash, id, uses) => !this.allows(row, number, hash, id, uses))
    );
  }

  /** Whether a class plainly fits under its supertypes in other jars, and implements their methods. */
  fits(row: ClassRow, number: number): boolean {
    if (this.isSelfContained(row, number)) return true;
    for (const name of row.supertypes) {
      const foreign = name === OBJECT ? NONE : this.foreignAbove(name);
      if (!foreign?.every((ancestor) => this.fitsUnder(row, ancestor))) return false;
    }
    return true;
  }

  /** Whether a reference from this class plainly links, or can fail only by its own jar's fault. */
  allows(row: ClassRow, user: number, hash: number, id: MemberId | undefined, uses: number): boolean {
    const isSelf = hash === row.nameHash;
    const number = isSelf ? user : this.sole.numberOf(hash);
    if (this.isOwn(number)) {
      if (id === undefined) return true;
      const owner = isSelf ? row : this.sole.rowOf(number, hash);
      if (owner && (this.isSelfContained(owner, number) || owner.flagsOf(id) !== undefined)) return true;
      if (isSelf && this.inherits(row, id, uses)) return true;
    } else if (number >= 0) {
      const owner = this.sole.rowOf(number, hash);
      if (owner && canAnyoneUse(owner, id, uses)) return true;
    }
    return this.links(hash, id, uses, user);
  }

  private isOwn(number: number): boolean {
    return number >= this.contents.first && number < this.end;
  }

  /** Whether all its supertypes are in its own jar or in the JDK. */
  private isSelfContained(row: ClassRow, number: number, depth = 0): boolean {
    const position = number - this.contents.first;
    if (this.containment[position] === UNKNOWN) {
      // A hierarchy that loops comes back here, and ends.
      this.containment[position] = OPEN;
      const leaves = (hash: number, place: number): boolean => {
        const above = this.sole.numberOf(hash);
        if (!this.isOwn(above)) return !this.owners.isOfJdk(hash, row, place);
        const own = this.sole.rowOf(above, hash);
        return !own || !this.isSelfContained(own, above, depth + 1);
      };
      if (depth < MAX_SUPERTYPES && !row.someSupertype(leaves)) this.containment[position] = CONTAINED;
    }
    return this.containment[position] === CONTAINED;
  }

  private foreignAbove(name: string): readonly Type[] | null {
    let foreign = this.foreignTypes.get(name);
    if (foreign !== undefined) return foreign;
    const type = this.linker.type(this.loader, name);
    foreign = type && loads(this.linker, type) ? ancestorsOf(type).filter((one) => isForeign(one, this.source)) : null;
    this.foreignTypes.set(name, foreign);
    return foreign;
  }

  private fitsUnder(row: ClassRow, ancestor: Type): boolean {
    const isSuperclass = ancestor.name === row.superName;
    if (isSuperclass || row.interfaces.includes(ancestor.name)) {
      const isOpen = (ancestor.row.access & (ACC.PUBLIC | ACC.FINAL)) === ACC.PUBLIC && !ancestor.row.permitted;
      if (!isOpen || isInterface(ancestor) === isSuperclass) return false;
    }
    if (finalMethodsOf(ancestor.row).some((id) => row.flagsOf(id) !== undefined)) return false;
    return has(row, ACC.ABSTRACT | ACC.INTERFACE) || demandsOf(ancestor.row).every((id) => this.implements(row, id));
  }

  /** By itself, or by a public method of a superclass. Default methods are left to the linker. */
  private implements(row: ClassRow, id: MemberId): boolean {
    if (row.flagsOf(id) !== undefined) return true;
    const flags = this.flagsAbove(row, id) ?? 0;
    return (flags & (ACC.PUBLIC | ACC.ABSTRACT | ACC.STATIC)) === ACC.PUBLIC;
  }

  /** Through a class of its own jar, only a member that is missing altogether is another jar's fault. */
  private inherits(row: ClassRow, id: MemberId, uses: number): boolean {
    if (uses & INITIALIZER || has(row, ACC.INTERFACE)) return false;
    return this.flagsAbove(row, id) !== undefined;
  }

  /** The member's flags in the nearest superclass that declares it. */
  private flagsAbove(row: ClassRow, id: MemberId): number | undefined {
    for (let above = this.linker.type(this.loader, row.superName ?? OBJECT); above; above = above.superclass) {
      const flags = above.row.flagsOf(id);
      if (flags !== undefined) return flags;
    }
    return undefined;
  }

  private links(hash: number, id: MemberId | undefined, uses: number, user: number): boolean {
    const { linker, stranger } = this;
    const owner = this.owners.get(hash, user);
    const { name, loaded } = owner;
    if (!isType(loaded)) return loaded === "unknown" && owner !== AMBIGUOUS;
    if (!stranger || !loads(linker, loaded)) return false;
    if (loaded.copy?.stop.source === this.source && this.foreignAbove(name)?.length === 0) return true;
    return referencesFromRow(name, id, uses).every((one) => resolveIn(linker, stranger, loaded, one) === "links");
  }
}
