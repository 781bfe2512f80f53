// The classes that one loader gets, by the hashes of their names.
import { ACC } from "../../../classfile/access-flags";
import { FLAG_MASK } from "../../../classfile/hash-constants";
import { ABSENT, FIELD } from "../../../classfile/row-layout";
import { FOUND } from "../screen-codes";
import { find } from "./host";

/** The flags of a member that is not there. */
export const UNDECLARED: u32 = 1 << 31;

@unmanaged
export class Class {
  hash!: u32;
  /** In the same bucket. */
  next!: Class | null;
  found!: FOUND;
  source!: i32;
  number!: i32;
  access!: u32;
  /** Not every class may extend it, even if it is public. */
  isClosed!: bool;
  hasSuperclass!: bool;
  /** What fit.ts and hierarchy.ts have worked out. */
  isDerived!: bool;
  containment!: u8;
  ancestry!: u8;
  walk!: u32;
  supertypeCount!: u32;
  /** For each supertype, the superclass first: its hash, and its class once that has been asked for. */
  supertypes!: usize;
  /** As in a row. */
  members!: usize;
  membersEnd!: usize;
}

let buckets: usize = 0;
let bucketMask: u32 = 0;

/** Frees all memory, and makes room for about this many classes. */
export function forgetClasses(count: u32): void {
  __reset();
  bucketMask = u32.MAX_VALUE >>> clz<u32>(count | 0xff);
  buckets = zeros(4 * (bucketMask + 1));
}

function zeros(size: usize): usize {
  const address = heap.alloc(size);
  memory.fill(address, 0, size);
  return address;
}

export function newClass(found: FOUND): Class {
  const type = changetype<Class>(zeros(offsetof<Class>()));
  type.found = found;
  return type;
}

export function setFound(type: Class, found: FOUND): void {
  type.found = found;
}

/** For a class that its module does not export. */
export function close(type: Class): void {
  type.isClosed = true;
}

export function fieldOf(row: usize, field: FIELD): u32 {
  return load<u32>(row + 4 * field);
}

export function sectionOf(row: usize, field: FIELD): usize {
  return row + 4 * fieldOf(row, field);
}

/** Copies what others need of a row, so that its block need not stay. */
export function declare(type: Class, block: usize, row: usize, source: i32, number: i32): void {
  const superclass = row + 4 * FIELD.names;
  const interfaces = superclass + 8;
  const members = sectionOf(row, FIELD.members);
  const size = sectionOf(row, FIELD.references) - members;
  type.found = FOUND.declared;
  type.source = source;
  type.number = number;
  type.access = fieldOf(row, FIELD.access);
  type.isClosed = load<i32>(afterList(afterList(interfaces))) !== ABSENT;
  type.hasSuperclass = load<i32>(superclass) !== ABSENT;
  type.supertypes = type.members = heap.alloc(2 * (afterList(interfaces) - interfaces) + size);
  if (type.hasSuperclass) addSupertype(type, block, superclass);
  for (let item = interfaces + 4; item < afterList(interfaces); item += 4) addSupertype(type, block, item);
  memory.copy(type.members, members, size);
  type.membersEnd = type.members + size;
}

function afterList(list: usize): usize {
  return list + 4 + 4 * max(0, load<i32>(list));
}

function addSupertype(type: Class, block: usize, item: usize): void {
  store<u32>(type.members, load<u32>(block + 4 * (load<u32>(item) - 1)));
  store<usize>(type.members, 0, 4);
  type.members += 8;
  type.supertypeCount++;
}

export function remember(type: Class, hash: u32): Class {
  const bucket = buckets + 4 * (hash & bucketMask);
  type.hash = hash;
  type.next = load<Class | null>(bucket);
  store<Class>(bucket, type);
  return type;
}

export function knownClass(hash: u32): Class | null {
  let type = load<Class | null>(buckets + 4 * (hash & bucketMask));
  while (type && type.hash !== hash) type = type.next;
  return type;
}

export function classFor(hash: u32, user: Class): Class {
  const known = knownClass(hash);
  return known ? known : remember(changetype<Class>(find(hash, user.number)), hash);
}

export function supertypeOf(type: Class, place: u32): Class {
  const slot = type.supertypes + 8 * place;
  if (load<usize>(slot, 4) === 0) store<Class>(slot, classFor(load<u32>(slot), type), 4);
  return load<Class>(slot, 4);
}

/** The member's flags in the nearest superclass that declares it with none of the flags `passedOver`. */
export function flagsAbove(type: Class, id: usize, passedOver: u32): u32 {
  while (type.hasSuperclass) {
    type = supertypeOf(type, 0);
    const flags = flagsOf(type, id);
    if ((flags & (UNDECLARED | passedOver)) === 0) return flags;
  }
  return UNDECLARED;
}

export function isInterface(type: Class): bool {
  return (type.access & ACC.INTERFACE) !== 0;
}

/** `id` is where the two words of a member's id are, in a member or in a reference. */
export function flagsOf(type: Class, id: usize): u32 {
  const low = load<u32>(id);
  for (let member = type.members, end = type.membersEnd; member < end; member += 8)
    if (load<u32>(member) === low && (load<u32>(member, 4) ^ load<u32>(id, 4)) <= u32(FLAG_MASK))
      return flagsAt(member);
  return UNDECLARED;
}

/** Of a member, or the uses of a reference. */
export function flagsAt(id: usize): u32 {
  return load<u32>(id, 4) & FLAG_MASK;
}
