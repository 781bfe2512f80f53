import type { ClassFile } from "./class-file.js";
import { bootstrapMethods } from "./code.js";
import { CONSTANT_SIZES, TAG } from "./constant-pool.js";
import { u2At } from "./cursor.js";

// Deeper than any compiler nests dynamic constants; it also ends a loop of them.
const MAX_DEPTH = 64;

/** Compares constants of two class files by value, wherever each pool keeps them. */
export class ConstantEquality {
  /** For each constant of `left`, one in `right` known to equal it. */
  private readonly partners: number[];
  private bootstraps?: [number[][], number[][]];

  constructor(
    readonly left: ClassFile,
    readonly right: ClassFile,
  ) {
    this.partners = new Array<number>(left.pool.count);
  }

  same(leftIndex: number, rightIndex: number, depth = 0): boolean {
    if (leftIndex === 0 || rightIndex === 0) return leftIndex === rightIndex;
    if (this.partners[leftIndex] === rightIndex) return true;
    const equal = depth < MAX_DEPTH && this.compare(leftIndex, rightIndex, depth + 1);
    if (equal) this.partners[leftIndex] = rightIndex;
    return equal;
  }

  sameBytes(leftStart: number, rightStart: number, length: number): boolean {
    const left = this.left.pool.view;
    const right = this.right.pool.view;
    if (leftStart + length > left.byteLength || rightStart + length > right.byteLength) return false;
    let at = 0;
    for (; at + 4 <= length; at += 4)
      if (left.getInt32(leftStart + at) !== right.getInt32(rightStart + at)) return false;
    for (; at < length; at++) if (left.getUint8(leftStart + at) !== right.getUint8(rightStart + at)) return false;
    return true;
  }

  private compare(leftIndex: number, rightIndex: number, depth: number): boolean {
    const tag = this.left.pool.tag(leftIndex);
    if (tag === 0 || tag !== this.right.pool.tag(rightIndex)) return false;
    const left = this.left.pool.offset(leftIndex);
    const right = this.right.pool.offset(rightIndex);
    switch (tag) {
      case TAG.Utf8:
        return this.sameBytes(left, right, 2 + u2At(this.left.bytes, left));
      case TAG.Integer:
      case TAG.Float:
      case TAG.Long:
      case TAG.Double:
        return this.sameBytes(left, right, CONSTANT_SIZES[tag] ?? 0);
      case TAG.MethodHandle:
        return this.sameBytes(left, right, 1) && this.sameAt(left + 1, right + 1, depth);
      case TAG.Dynamic:
      case TAG.InvokeDynamic:
        return (
          this.sameAt(left + 2, right + 2, depth) &&
          this.sameBootstrap(u2At(this.left.bytes, left), u2At(this.right.bytes, right), depth)
        );
      default:
        return (
          this.sameAt(left, right, depth) && (CONSTANT_SIZES[tag] === 2 || this.sameAt(left + 2, right + 2, depth))
        );
    }
  }

  /** Compares the constants whose indexes stand at these offsets. */
  private sameAt(leftOffset: number, rightOffset: number, depth: number): boolean {
    return this.same(u2At(this.left.bytes, leftOffset), u2At(this.right.bytes, rightOffset), depth);
  }

  private sameBootstrap(leftIndex: number, rightIndex: number, depth: number): boolean {
    this.bootstraps ??= [bootstrapMethods(this.left), bootstrapMethods(this.right)];
    const [left = [], right = []] = [this.bootstraps[0][leftIndex], this.bootstraps[1][rightIndex]];
    return left.length === right.length && left.every((constant, at) => this.same(constant, right[at] ?? 0, depth));
  }
}
