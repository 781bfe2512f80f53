import { at } from "../base/collections.js";
import { constantOperand, OP, switchPadding, type Code } from "./code.js";
import type { ConstantEquality } from "./constant-equality.js";

/**
 * Whether two methods run the same instructions. A pool's layout decides between `ldc` and the longer `ldc_w`,
 * which moves every later offset, so jumps are compared by the instruction that they reach.
 */
export function sameInstructions(constants: ConstantEquality, left: Code, right: Code): boolean {
  if (left.offsets.length !== right.offsets.length || left.handlers.length !== right.handlers.length) return false;
  const [leftBytes, rightBytes] = [constants.left.bytes, constants.right.bytes];
  const sameTarget = (leftOffset: number, rightOffset: number): boolean =>
    right.offsets[search(left.offsets, leftOffset)] === rightOffset;

  const sameInstruction = (number: number): boolean => {
    const [a, b] = [at(left.offsets, number), at(right.offsets, number)];
    const opcode = narrowOpcode(at(leftBytes, a));
    if (opcode !== narrowOpcode(at(rightBytes, b))) return false;
    const length = at(left.offsets, number + 1) - a;
    const constant = constantOperand(leftBytes, a);
    if (constant !== 0) {
      const restIsSame = opcode === OP.ldc || constants.sameBytes(a + 3, b + 3, length - 3);
      return restIsSame && constants.same(constant, constantOperand(rightBytes, b));
    }
    if ((opcode >= OP.ifeq && opcode <= OP.jsr) || opcode === OP.ifnull || opcode === OP.ifnonnull) {
      return sameTarget(a + leftBytes.readInt16BE(a + 1), b + rightBytes.readInt16BE(b + 1));
    }
    const sameWideJump = (leftAt: number, rightAt: number): boolean =>
      sameTarget(a + leftBytes.readInt32BE(leftAt), b + rightBytes.readInt32BE(rightAt));
    if (opcode === OP.goto_w || opcode === OP.jsr_w) return sameWideJump(a + 1, b + 1);
    if (opcode !== OP.tableswitch && opcode !== OP.lookupswitch) return constants.sameBytes(a, b, length);

    const leftWords = a + 1 + switchPadding(a + 1, left.start);
    const rightWords = b + 1 + switchPadding(b + 1, right.start);
    const size = a + length - leftWords;
    if (size !== at(right.offsets, number + 1) - rightWords) return false;
    for (let word = 0; word < size / 4; word++) {
      // The default comes first; then low, high and targets, or a count and (key, target) pairs.
      const isTarget = word === 0 || (word > 2 && (opcode === OP.tableswitch || word % 2 === 1));
      const [leftAt, rightAt] = [leftWords + 4 * word, rightWords + 4 * word];
      if (!(isTarget ? sameWideJump(leftAt, rightAt) : constants.sameBytes(leftAt, rightAt, 4))) return false;
    }
    return true;
  };

  for (let number = 0; number < left.offsets.length - 1; number++) if (!sameInstruction(number)) return false;
  return left.handlers.every((handler, position) => {
    const other = at(right.handlers, position);
    const fields = ["start", "end", "handler"] as const;
    return (
      constants.same(handler.catchType, other.catchType) &&
      fields.every((field) => sameTarget(left.start + handler[field], right.start + other[field]))
    );
  });
}

function narrowOpcode(opcode: number): number {
  return opcode === OP.ldc_w ? OP.ldc : opcode;
}

/** The position of `value` in an ascending list, or -1. */
function search(sorted: number[], value: number): number {
  for (let low = 0, high = sorted.length - 1; low <= high;) {
    const middle = (low + high) >> 1;
    const found = at(sorted, middle);
    if (found === value) return middle;
    if (found < value) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}
