// Whether two methods run the same instructions.
import { shortAttribute, unknownOpcode } from "./host";
import { fileOf, LEFT, nextU2, RIGHT, sameBytes, skip } from "./pair";
import { sameConstant, sameConstantAt } from "./same-constants";
import {
  CONSTANT_WIDTHS,
  endOfVarying,
  LDC,
  LOOKUPSWITCH,
  OPCODE_LENGTHS,
  switchOperands,
  TABLESWITCH,
  WIDE,
} from "./uses";
import { u1, u2, u4 } from "./words";

const LDC_W: u32 = 0x13;
const IFEQ: u32 = 0x99;
const JSR: u32 = 0xa8;
const IFNULL: u32 = 0xc6;
const GOTO_W: u32 = 0xc8;
// JVMS 4.7.3. The JVM refuses a longer method.
const MAX_CODE_LENGTH: u32 = 65535;
const HANDLER_BYTES: u32 = 8;

/**
 * A pool's layout decides between `ldc` and the longer `ldc_w`, which moves every later offset. So jumps are compared
 * by the instruction that they reach. For each offset on the left, this has that of its partner plus one, or 0.
 */
const PARTNERS = memory.data(4 * (MAX_CODE_LENGTH + 1), 4);

let leftStart: u32 = 0;
let leftEnd: u32 = 0;
let rightStart: u32 = 0;
let rightEnd: u32 = 0;
/** Whether every instruction is at the same offset in both, as it mostly is. */
let isInStep: bool = true;

/** The cursors are in two Code attributes. Their own attributes are all debug information, or follow from the rest. */
export function sameCode(): bool {
  // max_stack and max_locals follow from the instructions.
  const leftLength = u4(skip(LEFT, 8) + 4);
  const rightLength = u4(skip(RIGHT, 8) + 4);
  leftEnd = (leftStart = skip(LEFT, leftLength)) + leftLength;
  rightEnd = (rightStart = skip(RIGHT, rightLength)) + rightLength;
  const handlers = nextU2(LEFT);
  if (handlers !== nextU2(RIGHT)) return false;
  const left = skip(LEFT, HANDLER_BYTES * handlers);
  const right = skip(RIGHT, HANDLER_BYTES * handlers);
  isInStep = leftLength === rightLength && sameInStep();
  if (!isInStep && (leftLength > MAX_CODE_LENGTH || !pairInstructions() || !sameJumps())) return false;
  for (let at: u32 = 0; at < HANDLER_BYTES * handlers; at += 2) {
    // Three offsets, and the class that is caught.
    const isClass = at % HANDLER_BYTES === 6;
    if (!(isClass ? sameConstantAt(left + at, right + at) : sameTarget(u2(left + at), u2(right + at)))) return false;
  }
  return true;
}

function sameInStep(): bool {
  for (let left = leftStart, right = rightStart; left < leftEnd;) {
    if (u1(left) !== u1(right)) return false;
    const length = lengthAt(LEFT, left, leftStart, leftEnd);
    if (length > 1 && !sameOperands(left, right, length)) return false;
    left += length;
    right += length;
  }
  return true;
}

/** Compares all but the jumps. */
function pairInstructions(): bool {
  memory.fill(PARTNERS, 0, 4 * (leftEnd - leftStart));
  let left = leftStart;
  let right = rightStart;
  while (left < leftEnd && right < rightEnd) {
    const opcode = narrowOpcode(left);
    if (opcode !== narrowOpcode(right)) return false;
    const leftLength = lengthAt(LEFT, left, leftStart, leftEnd);
    const rightLength = lengthAt(RIGHT, right, rightStart, rightEnd);
    store<u32>(4 * (left - leftStart), right - rightStart + 1, PARTNERS);
    if (!jumps(opcode) && !sameOperands(left, right, leftLength)) return false;
    left += leftLength;
    right += rightLength;
  }
  store<u32>(4 * (leftEnd - leftStart), rightEnd - rightStart + 1, PARTNERS);
  return left === leftEnd && right === rightEnd;
}

/** `length` is the left instruction's. */
function sameOperands(left: u32, right: u32, length: u32): bool {
  if (widthAt(left) === 0) return sameBytes(left + 1, right + 1, length - 1);
  return (
    sameConstant(constantOf(left), constantOf(right)) && (length <= 3 || sameBytes(left + 3, right + 3, length - 3))
  );
}

function sameJumps(): bool {
  for (let left = leftStart; left < leftEnd; left += lengthAt(LEFT, left, leftStart, leftEnd)) {
    const opcode = u1(left);
    if (!jumps(opcode)) continue;
    const from = left - leftStart;
    const partner = load<u32>(4 * from, PARTNERS) - 1;
    const right = rightStart + partner;
    if (isSwitch(opcode)) {
      if (!sameSwitch(left, right)) return false;
    } else if (!sameTarget(from + distanceOf(left), partner + distanceOf(right))) return false;
  }
  return true;
}

function sameSwitch(left: u32, right: u32): bool {
  const leftWords = switchOperands(left, leftStart);
  const rightWords = switchOperands(right, rightStart);
  const size = i32(left + lengthAt(LEFT, left, leftStart, leftEnd) - leftWords);
  if (size !== i32(right + lengthAt(RIGHT, right, rightStart, rightEnd) - rightWords)) return false;
  for (let word = 0; word < size / 4; word++) {
    const mine = u4(leftWords + 4 * word);
    const theirs = u4(rightWords + 4 * word);
    // The default comes first; then low, high and targets, or a count and (key, target) pairs.
    const isTarget = word === 0 || (word > 2 && (u1(left) === TABLESWITCH || word % 2 === 1));
    if (!(isTarget ? sameTarget(left - leftStart + mine, right - rightStart + theirs) : mine === theirs)) return false;
  }
  return true;
}

/** Offsets count from the first instruction. */
function sameTarget(left: u32, right: u32): bool {
  if (isInStep) return left === right;
  return left <= leftEnd - leftStart && right <= rightEnd - rightStart && load<u32>(4 * left, PARTNERS) === right + 1;
}

function lengthAt(side: u32, at: u32, start: u32, end: u32): u32 {
  const opcode = u1(at);
  let length = u32(load<u8>(opcode, OPCODE_LENGTHS));
  if (length === 0) {
    if (opcode !== WIDE && !isSwitch(opcode)) unknownOpcode(opcode, at - fileOf(side));
    length = endOfVarying(at, start, end) - at;
  }
  if (length > end - at) shortAttribute(at - fileOf(side));
  return length;
}

function widthAt(instruction: u32): u32 {
  return load<u8>(u1(instruction), CONSTANT_WIDTHS);
}

function constantOf(instruction: u32): u32 {
  return widthAt(instruction) === 1 ? u1(instruction + 1) : u2(instruction + 1);
}

function narrowOpcode(instruction: u32): u32 {
  return u1(instruction) === LDC_W ? LDC : u1(instruction);
}

function isSwitch(opcode: u32): bool {
  return opcode === TABLESWITCH || opcode === LOOKUPSWITCH;
}

function jumps(opcode: u32): bool {
  return (opcode >= IFEQ && opcode <= JSR) || opcode >= IFNULL || isSwitch(opcode);
}

/** Signed, so that adding it wraps round. */
function distanceOf(jump: u32): u32 {
  return u1(jump) >= GOTO_W ? u4(jump + 1) : u32(i32(i16(u2(jump + 1))));
}
