// Compares constants of the pair by value, wherever each pool keeps them.
import { constantAt, constantsOf, enterAttribute, fileOf, LEFT, nextU2, RIGHT, sameBytes, skip } from "./pair";
import { CLASS, CONSTANT_SIZES, MAX_CONSTANTS, METHOD_HANDLE, UTF8 } from "./pool";
import { u1, u2 } from "./words";

const DYNAMIC: u32 = 17;
const INVOKE_DYNAMIC: u32 = 18;
// Deeper than any compiler nests dynamic constants; it also ends a loop of them.
const MAX_DEPTH = 64;

/** For each constant on the left, one on the right that is known to equal it. */
const PARTNERS = memory.data(2 * MAX_CONSTANTS, 2);
/** For each side: how many bootstrap methods it has, then where each starts. */
const LEFT_BOOTSTRAPS = u32(memory.data(4 * MAX_CONSTANTS, 4));
const RIGHT_BOOTSTRAPS = u32(memory.data(4 * MAX_CONSTANTS, 4));

/** For a new pair, given each side's BootstrapMethods attribute or 0. It moves the cursors. */
export function forgetConstants(leftBootstraps: u32, rightBootstraps: u32): void {
  memory.fill(PARTNERS, 0, 2 * constantsOf(LEFT));
  listBootstraps(LEFT, leftBootstraps, LEFT_BOOTSTRAPS);
  listBootstraps(RIGHT, rightBootstraps, RIGHT_BOOTSTRAPS);
}

/** JVMS 4.7.23: each has the constant of its method handle, then a list of those of its arguments. */
function listBootstraps(side: u32, attribute: u32, list: u32): void {
  if (attribute !== 0) enterAttribute(side, attribute);
  const count: u32 = attribute === 0 ? 0 : nextU2(side);
  store<u32>(list, count);
  for (let number: u32 = 0; number < count; number++) {
    store<u32>(list + 4 * number, skip(side, 2), 4);
    skip(side, 2 * nextU2(side));
  }
}

/** Compares the constants whose indexes stand at these addresses. */
export function sameConstantAt(left: u32, right: u32, depth: i32 = 0): bool {
  return sameConstant(u2(left), u2(right), depth);
}

export function sameConstant(left: u32, right: u32, depth: i32 = 0): bool {
  if (left === 0 || right === 0 || left >= constantsOf(LEFT)) return left === 0 && right === 0;
  if (u32(load<u16>(2 * left, PARTNERS)) === right) return true;
  if (depth >= MAX_DEPTH || !sameValue(constantAt(LEFT, left), constantAt(RIGHT, right), depth + 1)) return false;
  store<u16>(2 * left, right, PARTNERS);
  return true;
}

function sameValue(left: u32, right: u32, depth: i32): bool {
  const tag = u1(left);
  if (left === fileOf(LEFT) || tag !== u1(right)) return false;
  if (tag === UTF8) return sameBytes(left + 1, right + 1, 2 + u2(left + 1));
  const size = u32(load<u8>(tag, CONSTANT_SIZES));
  // The four kinds of number.
  if (tag < CLASS) return sameBytes(left + 1, right + 1, size);
  if (tag === METHOD_HANDLE) return u1(left + 1) === u1(right + 1) && sameConstantAt(left + 2, right + 2, depth);
  if (tag === DYNAMIC || tag === INVOKE_DYNAMIC)
    return sameConstantAt(left + 3, right + 3, depth) && sameBootstrap(u2(left + 1), u2(right + 1), depth);
  return sameConstantAt(left + 1, right + 1, depth) && (size === 2 || sameConstantAt(left + 3, right + 3, depth));
}

function sameBootstrap(leftNumber: u32, rightNumber: u32, depth: i32): bool {
  const left = bootstrapAt(LEFT_BOOTSTRAPS, leftNumber);
  const right = bootstrapAt(RIGHT_BOOTSTRAPS, rightNumber);
  if (left === 0 || right === 0) return left === right;
  return sameConstantAt(left, right, depth) && sameConstantList(left + 2, right + 2, depth);
}

function bootstrapAt(list: u32, number: u32): u32 {
  return number < load<u32>(list) ? load<u32>(list + 4 * number, 4) : 0;
}

/** Each is a count and that many indexes, and is known to be whole. */
export function sameConstantList(left: u32, right: u32, depth: i32 = 0): bool {
  if (u2(left) !== u2(right)) return false;
  for (let at: u32 = 2; at <= 2 * u2(left); at += 2) if (!sameConstantAt(left + at, right + at, depth)) return false;
  return true;
}
