import { sameItems } from "../base/collections.js";
import { dotted } from "../names/convert.js";
import type { Change } from "../result/index.js";
import { ACC, has, LINKING_FLAGS } from "./access-flags.js";
import { sameAttributes, sameInnerClasses } from "./attribute-equality.js";
import {
  ClassFile,
  memberKey,
  NEST_VERSION,
  PREVIEW_MINOR_VERSION,
  releaseOf,
  SEALED_VERSION,
  type Member,
} from "./class-file.js";
import { isApi, linkAlike, type ClassRow } from "./class-row.js";
import { ConstantEquality } from "./constant-equality.js";
import { classDeclaration, memberDeclaration } from "./declarations.js";
import type { MemberId } from "./hashes.js";

export type ClassComparison = "equivalent" | "different-code" | "different-api";

/** The rows decide many comparisons, so the file is parsed at its first use. That may throw a `FormatError`. */
export class ParsedClass {
  private parsed?: ClassFile;

  constructor(
    readonly bytes: Buffer,
    readonly row: ClassRow,
  ) {}

  get file(): ClassFile {
    return (this.parsed ??= new ClassFile(this.bytes));
  }
}

interface MemberPair {
  mine: Member | undefined;
  theirs: Member | undefined;
}

const AFTER_VERSION = 8;
const DECLARED_FLAGS = LINKING_FLAGS | ACC.ANNOTATION | ACC.ENUM;

/** Compares two copies of a class whose bytes differ. It stops at the first difference that decides. `release` is the Java that runs them. */
export function compareClasses(winner: ParsedClass, hidden: ParsedClass, release?: number): ClassComparison {
  let comparison = (sameHeader(winner, hidden) ? "equivalent" : "different-api") as ClassComparison;
  winner.row.forEachChange(hidden.row, (_, mine, theirs) => {
    if ((isApi(mine) || isApi(theirs)) && !linkAlike(mine, theirs)) comparison = "different-api";
    else if (comparison === "equivalent") comparison = "different-code";
  });
  if (comparison !== "equivalent") return comparison;
  if (versionMatters(winner.row, hidden.row, release)) return "different-code";
  if (winner.bytes.subarray(AFTER_VERSION).equals(hidden.bytes.subarray(AFTER_VERSION))) return "equivalent";
  const constants = new ConstantEquality(winner.file, hidden.file);
  const isSame = pairMembers(constants).every((pair) => sameMember(constants, pair)) && sameClassAttributes(constants);
  return isSame ? "equivalent" : "different-code";
}

/** Another class-file version alone makes no difference, as long as both load and mean the same. */
function versionMatters(a: ClassRow, b: ClassRow, release = Infinity): boolean {
  if (a.majorVersion === b.majorVersion && a.minorVersion === b.minorVersion) return false;
  const straddles = (version: number): boolean => a.majorVersion < version !== b.majorVersion < version;
  return (
    [a, b].some(
      ({ majorVersion, minorVersion }) => releaseOf(majorVersion) > release || minorVersion === PREVIEW_MINOR_VERSION,
    ) ||
    ((a.nestHost !== undefined || a.nestMembers.length > 0) && straddles(NEST_VERSION)) ||
    (!!a.permitted && straddles(SEALED_VERSION))
  );
}

/** What differs, written as Java: the API if that differs, else the members whose code does. */
export function listChanges(winner: ParsedClass, hidden: ParsedClass, comparison: ClassComparison): Change[] {
  if (comparison === "equivalent") return [];
  const constants = new ConstantEquality(winner.file, hidden.file);
  const describe = (kind: Change["kind"], { mine, theirs }: MemberPair): Change => ({
    kind,
    winner: mine ? memberDeclaration(winner.file, mine) : null,
    hidden: theirs ? memberDeclaration(hidden.file, theirs) : null,
  });
  const changes = headerChanges(winner, hidden);
  if (comparison === "different-api") {
    const changed = new Set<MemberId>();
    winner.row.forEachChange(hidden.row, (id, mine, theirs) => {
      if ((isApi(mine) || isApi(theirs)) && !linkAlike(mine, theirs)) changed.add(id);
    });
    for (const pair of pairByName(constants, ({ id }) => changed.has(id))) {
      changes.push(describe((pair.mine ?? pair.theirs)?.descriptor.startsWith("(") ? "method" : "field", pair));
    }
  } else {
    for (const pair of pairMembers(constants)) if (!sameMember(constants, pair)) changes.push(describe("code", pair));
    const declaration = classDeclaration(winner.file);
    if (!sameClassAttributes(constants)) changes.push({ kind: "code", winner: declaration, hidden: declaration });
  }
  const versions = { winner: javaVersion(winner.file), hidden: javaVersion(hidden.file) };
  return versions.winner === versions.hidden ? changes : [...changes, { kind: "version", ...versions }];
}

function sameMember(constants: ConstantEquality, { mine, theirs }: MemberPair): boolean {
  return !!mine && mine.access === theirs?.access && sameAttributes(constants, mine.attributeTable, theirs.attributeTable);
}

function sameClassAttributes(constants: ConstantEquality): boolean {
  const { left, right } = constants;
  return (
    left.name === right.name &&
    left.access === right.access &&
    left.interfaces.join() === right.interfaces.join() &&
    sameInnerClasses(constants) &&
    sameAttributes(constants, left.attributeTable, right.attributeTable)
  );
}

/** By position where both files list the same members in the same order, which needs no strings. */
function pairMembers(constants: ConstantEquality): MemberPair[] {
  const mine = constants.left.members;
  const theirs = constants.right.members;
  const isSameAs = (member: Member, other: Member | undefined): boolean =>
    !!other &&
    constants.same(member.nameIndex, other.nameIndex) &&
    constants.same(member.descriptorIndex, other.descriptorIndex);
  const areAligned =
    mine.length === theirs.length && mine.every((member, position) => isSameAs(member, theirs[position]));
  return areAligned
    ? mine.map((member, position) => ({ mine: member, theirs: theirs[position] }))
    : pairByName(constants, () => true);
}

function pairByName({ left, right }: ConstantEquality, keep: (member: Member) => boolean): MemberPair[] {
  const pairs = new Map<string, MemberPair>();
  for (const member of right.members.filter(keep)) pairs.set(memberKey(member), { mine: undefined, theirs: member });
  for (const member of left.members.filter(keep))
    pairs.set(memberKey(member), { mine: member, theirs: pairs.get(memberKey(member))?.theirs });
  return [...pairs.values()];
}

function sameHeader(winner: ParsedClass, hidden: ParsedClass): boolean {
  const a = winner.row;
  const b = hidden.row;
  const isPlainlySame =
    ((a.access ^ b.access) & DECLARED_FLAGS) === 0 &&
    a.superName === b.superName &&
    sameItems(a.interfaces, b.interfaces) &&
    !a.permitted &&
    !b.permitted;
  return isPlainlySame || headerChanges(winner, hidden).length === 0;
}

function headerChanges({ row: winner, file }: ParsedClass, { row: hidden }: ParsedClass): Change[] {
  const changes: Change[] = [];
  const note = (kind: Change["kind"], describe: (row: ClassRow) => string | null): void => {
    const mine = describe(winner);
    const theirs = describe(hidden);
    if (mine !== theirs) changes.push({ kind, winner: mine, hidden: theirs });
  };
  note("class", ({ access }) => classDeclaration({ access, name: file.name }));
  note("class", ({ permitted }) => (permitted ? `permits ${permitted.map(dotted).sort().join(", ")}` : null));
  note("supertype", ({ superName }) => `extends ${dotted(superName ?? "")}`);
  for (const name of new Set([...hidden.interfaces, ...winner.interfaces])) {
    const keyword = has(winner, ACC.INTERFACE) ? "extends" : "implements";
    note("supertype", ({ interfaces }) => (interfaces.includes(name) ? `${keyword} ${dotted(name)}` : null));
  }
  return changes;
}

function javaVersion({ majorVersion, minorVersion }: ClassFile): string {
  const release = releaseOf(majorVersion);
  return `compiled for Java ${release < 5 ? `1.${release}` : release}${minorVersion === PREVIEW_MINOR_VERSION ? " with preview features" : ""}`;
}
