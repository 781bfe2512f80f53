// Reads attributes (JVMS 4.7) from both files in step. Every function says whether both held the same.
import { Kind, kindAt } from "./attribute-kinds";
import { sameClassSets } from "./host";
import * as pair from "./pair";
import { LEFT, RIGHT } from "./pair";
import { sameCode } from "./same-code";
import { sameConstantAt, sameConstantList } from "./same-constants";
import { u1, u2 } from "./words";

const MAX_ANNOTATION_DEPTH = 64;
const ENUM: u32 = 0x65;
const NESTED: u32 = 0x40;
const ARRAY: u32 = 0x5b;

/** What the items of a list are. */
enum Item {
  innerClass,
  parameter,
  annotation,
  annotationsOfParameter,
  typeAnnotation,
  pathStep,
  namedValue,
  value,
  component,
}

/** The tables at the cursors, in whatever order they are. If they mean the same, the cursors are left after them. */
export function sameTables(isComponent: bool = false): bool {
  const rightTable = pair.positionOf(RIGHT);
  let unmatched = 0;
  for (let count = pair.nextU2(RIGHT); count > 0; count--)
    if (kindAt(RIGHT, pair.nextAttribute(RIGHT)) >= Kind.code) unmatched++;
  const rightAfter = pair.positionOf(RIGHT);
  const rightEnd = pair.endOf(RIGHT);
  const leftEnd = pair.endOf(LEFT);
  for (let count = pair.nextU2(LEFT); count > 0; count--) {
    const left = pair.nextAttribute(LEFT);
    const leftAfter = pair.positionOf(LEFT);
    const kind = kindAt(LEFT, left);
    if (kind < Kind.code) continue;
    // A component has no components: following one that claims to would recurse without bound.
    if (isComponent && kind === Kind.record) return false;
    pair.moveTo(RIGHT, rightTable, rightAfter);
    const right = namesakeOf(left);
    if (right === 0 || !sameAttribute(kind, left, right)) return false;
    pair.moveTo(LEFT, leftAfter, leftEnd);
    unmatched--;
  }
  pair.moveTo(RIGHT, rightAfter, rightEnd);
  return unmatched === 0;
}

/** The first attribute of the same name in the table at the right cursor, or 0. */
function namesakeOf(left: u32): u32 {
  for (let count = pair.nextU2(RIGHT); count > 0; count--) {
    const right = pair.nextAttribute(RIGHT);
    if (sameConstantAt(left, right)) return right;
  }
  return 0;
}

export function sameAttribute(kind: Kind, left: u32, right: u32): bool {
  pair.enterAttribute(LEFT, left);
  pair.enterAttribute(RIGHT, right);
  switch (kind) {
    case Kind.code:
      return sameCode();
    case Kind.constant:
      return constant();
    case Kind.enclosingMethod:
      return constant() && constant();
    case Kind.classSet:
      return classSet();
    case Kind.innerClasses:
      return list(2, Item.innerClass);
    case Kind.parameters:
      return list(1, Item.parameter);
    case Kind.annotations:
      return list(2, Item.annotation);
    case Kind.parameterAnnotations:
      return list(1, Item.annotationsOfParameter);
    case Kind.typeAnnotations:
      return list(2, Item.typeAnnotation);
    case Kind.annotationDefault:
      return value(0);
    case Kind.record:
      return list(2, Item.component);
    default:
      // With their lengths, which come first.
      return pair.sameBytes(left + 2, right + 2, pair.endOf(LEFT) - left - 2);
  }
}

function constant(): bool {
  return sameConstantAt(pair.skip(LEFT, 2), pair.skip(RIGHT, 2));
}

function bytes(length: u32): bool {
  return pair.sameBytes(pair.skip(LEFT, length), pair.skip(RIGHT, length), length);
}

function classSet(): bool {
  const left = pair.positionOf(LEFT);
  const right = pair.positionOf(RIGHT);
  if (!bytes(2)) return false;
  pair.skip(LEFT, 2 * u2(left));
  pair.skip(RIGHT, 2 * u2(right));
  return sameConstantList(left, right) || sameClassSets(left - pair.fileOf(LEFT), right - pair.fileOf(RIGHT));
}

function list(countSize: u32, kind: Item, depth: i32 = 0): bool {
  const start = pair.positionOf(LEFT);
  if (!bytes(countSize)) return false;
  for (let count = countSize === 1 ? u1(start) : u2(start); count > 0; count--) if (!item(kind, depth)) return false;
  return true;
}

function item(kind: Item, depth: i32): bool {
  switch (kind) {
    case Item.innerClass:
      return constant() && constant() && constant() && bytes(2);
    case Item.parameter:
      return constant() && bytes(2);
    case Item.annotation:
      return constant() && list(2, Item.namedValue, depth);
    case Item.annotationsOfParameter:
      return list(2, Item.annotation);
    case Item.typeAnnotation:
      return typeTarget() && list(1, Item.pathStep) && item(Item.annotation, 0);
    case Item.pathStep:
      return bytes(2);
    case Item.namedValue:
      return constant() && value(depth + 1);
    case Item.value:
      return value(depth + 1);
    default:
      return constant() && constant() && sameTables(true);
  }
}

/** JVMS 4.7.16.1. */
function value(depth: i32): bool {
  const tag = pair.nextU1(LEFT);
  if (tag !== pair.nextU1(RIGHT) || depth > MAX_ANNOTATION_DEPTH) return false;
  if (tag === NESTED) return item(Item.annotation, depth);
  if (tag === ARRAY) return list(2, Item.value, depth);
  return constant() && (tag !== ENUM || constant());
}

/** JVMS 4.7.20.1, for the targets that occur outside Code. */
function typeTarget(): bool {
  const target = pair.nextU1(LEFT);
  const size = target <= 0x01 || target === 0x16 ? 1 : target >= 0x13 && target <= 0x15 ? 0 : 2;
  return target === pair.nextU1(RIGHT) && bytes(size);
}
