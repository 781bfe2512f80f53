// What ../class-pair.ts asks about two copies of a class.
import { forgetKinds, Kind, kindAt } from "./attribute-kinds";
import { sameOwnInnerClasses } from "./host";
import * as pair from "./pair";
import { LEFT, RIGHT } from "./pair";
import { sameAttribute, sameTables } from "./same-attributes";
import { forgetConstants, sameConstantAt, sameConstantList } from "./same-constants";
import { u2 } from "./words";

// access_flags, name_index, descriptor_index
const MEMBER_HEADER: u32 = 6;

/** Where each class's own attributes start. */
let leftTable: u32 = 0;
let rightTable: u32 = 0;

export function openPair(left: u32, leftEnd: u32, right: u32, rightEnd: u32): void {
  pair.openSide(LEFT, left, leftEnd);
  pair.openSide(RIGHT, right, rightEnd);
  forgetKinds();
  leftTable = afterMembers(LEFT);
  rightTable = afterMembers(RIGHT);
  forgetConstants(find(LEFT, Kind.bootstrapMethods), find(RIGHT, Kind.bootstrapMethods));
}

/** Whether both files list the same members in the same order. */
export function areMembersAligned(): bool {
  return everyMember(false);
}

/** If they are aligned. */
export function sameMembers(): bool {
  return everyMember(true);
}

/** Of two members, by their tables' offsets in the files. */
export function sameAttributeTables(left: u32, right: u32): bool {
  pair.moveInFile(LEFT, pair.fileOf(LEFT) + left);
  pair.moveInFile(RIGHT, pair.fileOf(RIGHT) + right);
  return sameTables();
}

/** All but the superclass and the members. */
export function sameClassAttributes(): bool {
  const left = pair.headerOf(LEFT);
  const right = pair.headerOf(RIGHT);
  if (u2(left) !== u2(right) || !sameConstantAt(left + 2, right + 2) || !sameConstantList(left + 6, right + 6))
    return false;
  return sameInnerClasses() && sameAttributeTables(leftTable - pair.fileOf(LEFT), rightTable - pair.fileOf(RIGHT));
}

function sameInnerClasses(): bool {
  const left = find(LEFT, Kind.innerClasses);
  const right = find(RIGHT, Kind.innerClasses);
  const areAlike = left !== 0 && right !== 0 ? sameAttribute(Kind.innerClasses, left, right) : left === right;
  return areAlike || sameOwnInnerClasses();
}

/** Compares either the members' names and descriptors, or all else. */
function everyMember(comparesContent: bool): bool {
  moveToFields(LEFT);
  moveToFields(RIGHT);
  for (let table = 0; table < 2; table++) {
    let count = pair.nextU2(LEFT);
    if (count !== pair.nextU2(RIGHT)) return false;
    for (; count > 0; count--) {
      const left = comparesContent ? pair.skip(LEFT, MEMBER_HEADER) : nextMember(LEFT);
      const right = comparesContent ? pair.skip(RIGHT, MEMBER_HEADER) : nextMember(RIGHT);
      const isSame = comparesContent
        ? u2(left) === u2(right) && sameTables()
        : sameConstantAt(left + 2, right + 2) && sameConstantAt(left + 4, right + 4);
      if (!isSame) return false;
    }
  }
  return true;
}

function moveToFields(side: u32): void {
  const interfaces = pair.headerOf(side) + 6;
  pair.moveInFile(side, interfaces + 2 + 2 * u2(interfaces));
}

function nextMember(side: u32): u32 {
  const member = pair.skip(side, MEMBER_HEADER);
  for (let count = pair.nextU2(side); count > 0; count--) pair.nextAttribute(side);
  return member;
}

function afterMembers(side: u32): u32 {
  moveToFields(side);
  for (let table = 0; table < 2; table++) for (let count = pair.nextU2(side); count > 0; count--) nextMember(side);
  return pair.positionOf(side);
}

/** The class's first attribute of this kind, or 0. */
function find(side: u32, kind: Kind): u32 {
  pair.moveInFile(side, side === LEFT ? leftTable : rightTable);
  for (let count = pair.nextU2(side); count > 0; count--) {
    const attribute = pair.nextAttribute(side);
    if (kindAt(side, attribute) === kind) return attribute;
  }
  return 0;
}
