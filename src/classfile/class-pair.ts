import { AssemblyInstance, type PairHost } from "./assembly-instance.js";
import { memberKey, type ClassFile, type Member } from "./class-file.js";
import { Cursor } from "./cursor.js";
import { innerClasses } from "./nesting.js";
import type { ParsedClass } from "./parsed-class.js";

export interface MemberPair {
  mine: Member | undefined;
  theirs: Member | undefined;
}

let instance: AssemblyInstance | undefined;
/** The pair whose files the instance holds. */
let held: ClassPair | undefined;

const host: PairHost = {
  sameClassSets: (left, right) =>
    !!held && sortedClasses(held.mine.file, left) === sortedClasses(held.theirs.file, right),
  sameOwnInnerClasses: () => !!held && ownInnerClasses(held.mine.file) === ownInnerClasses(held.theirs.file),
};

/** Whether two copies of a class mean the same, whatever their pools' layout. The work is done in assembly/. */
export class ClassPair {
  constructor(
    readonly mine: ParsedClass,
    readonly theirs: ParsedClass,
  ) {}

  sameMembers(): boolean {
    const assembly = open(this);
    return assembly.areMembersAligned()
      ? assembly.sameMembers() === 1
      : this.members().every((pair) => this.sameMember(pair));
  }

  sameMember({ mine, theirs }: MemberPair): boolean {
    if (!mine || mine.access !== theirs?.access) return false;
    return open(this).sameAttributeTables(mine.attributeTable.position, theirs.attributeTable.position) === 1;
  }

  /** All but the superclass and the members. */
  sameClassAttributes(): boolean {
    return open(this).sameClassAttributes() === 1;
  }

  /** Paired by name and descriptor. */
  members(keep: (member: Member) => boolean = () => true): MemberPair[] {
    const pairs = new Map<string, MemberPair>();
    for (const theirs of this.theirs.file.members.filter(keep))
      pairs.set(memberKey(theirs), { mine: undefined, theirs });
    for (const mine of this.mine.file.members.filter(keep))
      pairs.set(memberKey(mine), { mine, theirs: pairs.get(memberKey(mine))?.theirs });
    return [...pairs.values()];
  }
}

function open(pair: ClassPair): AssemblyInstance["exports"] {
  const { exports } = (instance ??= new AssemblyInstance(host));
  if (held === pair) return exports;
  held = undefined;
  const start = exports.blockStart();
  const middle = instance.put(pair.mine.bytes, start);
  exports.openPair(start, middle, middle, instance.put(pair.theirs.bytes, middle));
  held = pair;
  return exports;
}

function sortedClasses(file: ClassFile, offset: number): string {
  const cursor = new Cursor(file.bytes, offset);
  return cursor
    .list(() => file.pool.name(cursor.u2()))
    .sort()
    .join(";");
}

/** Compilers differ in which other classes they list; reflection sees only a class's own row and its members'. */
function ownInnerClasses(file: ClassFile): string {
  return innerClasses(file)
    .filter(({ name, outer }) => name === file.name || outer === file.name)
    .map((row) => JSON.stringify(row))
    .sort()
    .join();
}
