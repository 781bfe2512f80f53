// Notes which instructions use each constant of a class. It finds at least what `usesIn` does, without saying in which
// method. Code that makes no sense is passed over: the JVM would not run it.
import { addressOf, constantCount, lastOf, MAX_CONSTANTS, METHOD_HANDLE, METHODREF, previousOf } from "./pool";
import { u1, u2, u4 } from "./words";

/** The host fills these. By opcode: its length (0 where that varies), the bytes that name a constant, and their use. */
export const OPCODE_LENGTHS = memory.data(256);
export const CONSTANT_WIDTHS = memory.data(256);
export const USE_BY_OPCODE = memory.data(2 * 256, 2);
/** By a method handle's kind. */
export const USE_BY_HANDLE = memory.data(2 * 256, 2);

const USES = memory.data(2 * MAX_CONSTANTS, 2);
export const LDC: u32 = 0x12;
const IINC: u32 = 0x84;
export const TABLESWITCH: u32 = 0xaa;
export const LOOKUPSWITCH: u32 = 0xab;
const NEW: u32 = 0xbb;
export const WIDE: u32 = 0xc4;
const REF_NEW_INVOKE_SPECIAL: u32 = 8;

export function forgetUses(): void {
  memory.fill(USES, 0, 2 * constantCount);
}

export function usesOf(constant: u32): u32 {
  return load<u16>(2 * constant, USES);
}

function addUse(constant: u32, use: u32): void {
  store<u16>(2 * constant, usesOf(constant) | use, USES);
}

function useOf(opcode: u32): u32 {
  return load<u16>(2 * opcode, USE_BY_OPCODE);
}

/** The class is loaded, and nothing more is asked of it. */
export function addClassUse(constant: u32): void {
  addUse(constant, useOf(LDC));
}

/** A Code attribute (JVMS 4.7.3). */
export function scanCode(attributeStart: u32, attributeEnd: u32): void {
  const start = attributeStart + 8;
  if (start + 2 > attributeEnd || u4(start - 4) > attributeEnd - start - 2) return;
  const end = start + u4(start - 4);
  for (let at = start; at < end;) {
    const opcode = u1(at);
    // With no branch, which would often be guessed wrong: an instruction that names no constant gives 0, which is none.
    addUse(u2(at + 1) >>> (16 - 8 * load<u8>(opcode, CONSTANT_WIDTHS)), useOf(opcode));
    const length = u32(load<u8>(opcode, OPCODE_LENGTHS));
    at = length !== 0 ? at + length : endOfVarying(at, start, end);
  }
  const handlersEnd = min(attributeEnd, end + 2 + 8 * u2(end));
  for (let catchType = end + 8; catchType + 2 <= handlersEnd; catchType += 8) addClassUse(u2(catchType));
}

/** Of a switch or `wide`. For any other instruction, and a broken one, the end of the code. */
export function endOfVarying(at: u32, start: u32, end: u32): u32 {
  const opcode = u1(at);
  if (opcode === WIDE) return at + (u1(at + 1) === IINC ? 6 : 4);
  // After the default target.
  const operands = switchOperands(at, start) + 4;
  if (opcode === LOOKUPSWITCH && operands + 4 <= end) return endOfCases(operands + 4, u4(operands), 8, end);
  if (opcode === TABLESWITCH && operands + 8 <= end)
    return endOfCases(operands + 8, u4(operands + 4) - u4(operands) + 1, 4, end);
  return end;
}

/** They start at a multiple of four from the first instruction. */
export function switchOperands(at: u32, start: u32): u32 {
  return at + 1 + ((start - at - 1) & 3);
}

function endOfCases(start: u32, count: u32, size: u32, end: u32): u32 {
  return count > (end - start) / size ? end : start + count * size;
}

/** A BootstrapMethods attribute (JVMS 4.7.23), whose arguments may be classes. */
export function scanBootstrapMethods(start: u32, end: u32): void {
  for (let at = start + 2; at + 4 <= end;) {
    const last = min(end, at + 4 + 2 * u2(at + 2));
    for (at += 4; at + 2 <= last; at += 2) addClassUse(u2(at));
  }
}

/** A MethodHandle constant counts as used. */
export function scanHandles(): void {
  for (let index = lastOf(METHOD_HANDLE); index !== 0; index = previousOf(index)) {
    const kind = u1(addressOf(index) + 1);
    const target = u2(addressOf(index) + 2);
    addUse(target, load<u16>(2 * kind, USE_BY_HANDLE));
    if (kind === REF_NEW_INVOKE_SPECIAL && u1(addressOf(target)) === METHODREF)
      addUse(u2(addressOf(target) + 1), useOf(NEW));
  }
}
