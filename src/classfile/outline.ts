import { ACC, LINKING_FLAGS } from "./access-flags.js";
import type { ClassFile } from "./class-file.js";

/** Flags of our own, above a member's sixteen. */
export const METHOD = 1 << 16;
/** A constructor or static initializer. */
export const INITIALIZER = 1 << 17;
const STATIC_INITIALIZER = INITIALIZER | ACC.STATIC;

/** A class's place in the hierarchy. */
export interface Header {
  name: string;
  majorVersion: number;
  minorVersion: number;
  access: number;
  superName: string | undefined;
  interfaces: string[];
  nestHost: string | undefined;
  nestMembers: readonly string[];
  permitted: string[] | undefined;
}

/** A class with its members as hashes, which is small enough to keep for every copy that differs. */
export interface Outline extends Header {
  /** Pairs of a member's hash and its flags, in the file's order. */
  members: number[];
}

const NONE: readonly string[] = [];

export function withHeader<Members>(file: ClassFile, members: Members): Header & { members: Members } {
  const { name, majorVersion, minorVersion, access, superName, interfaces } = file;
  const host = file.attribute("NestHost");
  return {
    name,
    majorVersion,
    minorVersion,
    access,
    superName,
    interfaces,
    nestHost: host && file.pool.name(host.u2()),
    nestMembers: file.classList("NestMembers") ?? NONE,
    permitted: file.classList("PermittedSubclasses"),
    members,
  };
}

export function outlineOf(file: ClassFile): Outline {
  const { fields, methods } = file;
  const members = new Array<number>(2 * (fields.length + methods.length));
  let next = 0;
  for (const field of fields) {
    members[next++] = field.hash;
    members[next++] = field.access;
  }
  for (const method of methods) {
    members[next++] = method.hash;
    members[next++] = method.access | METHOD | (method.isInitializer ? INITIALIZER : 0);
  }
  return withHeader(file, members);
}

export function forEachMember({ members }: Outline, visit: (hash: number, flags: number) => void): void {
  for (let at = 0; at < members.length; at += 2) visit(members[at] ?? 0, members[at + 1] ?? 0);
}

export function flagsByHash(outline: Outline): Map<number, number> {
  const flags = new Map<number, number>();
  forEachMember(outline, (hash, value) => flags.set(hash, value));
  return flags;
}

/** Visits each member that only one class has, or whose flags differ; flags are undefined where it is absent. */
export function forEachChange(
  a: Outline,
  b: Outline,
  visit: (hash: number, inA: number | undefined, inB: number | undefined) => void,
): void {
  // Versions mostly keep their members' order, so only the stretch between the common ends needs a map.
  let [start, endA, endB] = [0, a.members.length, b.members.length];
  while (
    start < endA &&
    start < endB &&
    a.members[start] === b.members[start] &&
    a.members[start + 1] === b.members[start + 1]
  )
    start += 2;
  while (
    endA > start &&
    endB > start &&
    a.members[endA - 2] === b.members[endB - 2] &&
    a.members[endA - 1] === b.members[endB - 1]
  ) {
    endA -= 2;
    endB -= 2;
  }
  if (endA === start && endB === start) return;
  const onlyInB = new Map<number, number>();
  for (let at = start; at < endB; at += 2) onlyInB.set(b.members[at] ?? 0, b.members[at + 1] ?? 0);
  for (let at = start; at < endA; at += 2) {
    const hash = a.members[at] ?? 0;
    const other = onlyInB.get(hash);
    if (other !== undefined) onlyInB.delete(hash);
    if (other !== a.members[at + 1]) visit(hash, a.members[at + 1], other);
  }
  onlyInB.forEach((flags, hash) => visit(hash, undefined, flags));
}

export function linkAlike(a: number | undefined, b: number | undefined): boolean {
  return a !== undefined && b !== undefined && ((a ^ b) & LINKING_FLAGS) === 0;
}

/** What source code in another class can name. */
export function isApi(flags: number | undefined): boolean {
  return (
    flags !== undefined &&
    !(flags & (ACC.PRIVATE | ACC.SYNTHETIC)) &&
    (flags & STATIC_INITIALIZER) !== STATIC_INITIALIZER
  );
}

/** A method that a call selects by its receiver. */
export function isVirtual(flags: number): boolean {
  return (flags & (METHOD | INITIALIZER | ACC.STATIC | ACC.PRIVATE)) === METHOD;
}
