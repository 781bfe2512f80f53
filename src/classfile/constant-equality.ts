import type { ClassFile } from "./class-file.js";
import { bootstrapMethods } from "./code.js";
import { CONSTANT_SIZES, TAG } from "./constant-pool.js";
import { u2At } from "./cursor.js";

// Deeper than any compiler nests dynamic constants; it also ends a loop of them.
const MAX_DEPTH = 64;

/** Compares constants of two class files by value, wherever each pool keeps them. */
export class ConstantEquality {
  /** For each constant of `left`, one in `right` known to equal it. */
  private readonly partners: Uint16Array;
  private bootstraps?: [number[][], number[][]];

  constructor(
    readonly left: ClassFile,
    readonly right: ClassFile,
  ) {
    this.partners = new Uint16Array(left.pool.count);
  }

  same(leftIndex: number, rightIndex: number, depth = 0): boolean {
    if (leftIndex === 0 || rightIndex === 0) return leftIndex === rightIndex;
    if (this.partners[leftIndex] === rightIndex) return true;
    const equal = depth < MAX_DEPTH && this.compare(leftIndex, rightIndex, depth + 1);
    if (equal) this.partners[leftIndex] = rightIndex;
    return equal;
  }

  sameBytes(leftStart: number, rightStart: number, length: number): boolean {
    const [left, right] = [this.left.bytes, this.right.bytes];
    for (let index = 0; index < length; index++)
      if (left[leftStart + index] !== right[rightStart + index]) return false;
    return true;
  }

  private compare(leftIndex: number, rightIndex: number, depth: number): boolean {
    const [left, right] = [this.left.pool, this.right.pool];
    const tag = left.tag(leftIndex);
    if (tag === 0 || tag !== right.tag(rightIndex)) return false;
    const [leftStart, rightStart] = [left.offset(leftIndex), right.offset(rightIndex)];
    const sameIndexAt = (offset: number): boolean =>
      this.same(u2At(left.bytes, leftStart + offset), u2At(right.bytes, rightStart + offset), depth);
    switch (tag) {
      case TAG.Utf8:
        return this.sameBytes(leftStart, rightStart, 2 + left.operand(leftIndex));
      case TAG.Integer:
      case TAG.Float:
      case TAG.Long:
      case TAG.Double:
        return this.sameBytes(leftStart, rightStart, CONSTANT_SIZES[tag] ?? 0);
      case TAG.MethodHandle:
        return this.sameBytes(leftStart, rightStart, 1) && sameIndexAt(1);
      case TAG.Dynamic:
      case TAG.InvokeDynamic:
        return sameIndexAt(2) && this.sameBootstrap(left.operand(leftIndex), right.operand(rightIndex), depth);
      default:
        return sameIndexAt(0) && (CONSTANT_SIZES[tag] === 2 || sameIndexAt(2));
    }
  }

  private sameBootstrap(leftIndex: number, rightIndex: number, depth: number): boolean {
    this.bootstraps ??= [bootstrapMethods(this.left), bootstrapMethods(this.right)];
    const [left = [], right = []] = [this.bootstraps[0][leftIndex], this.bootstraps[1][rightIndex]];
    return left.length === right.length && left.every((constant, at) => this.same(constant, right[at] ?? 0, depth));
  }
}
