import type { ClassFile } from "./class-file.js";
import { sameInstructions } from "./code-equality.js";
import { readCode } from "./code.js";
import type { ConstantEquality } from "./constant-equality.js";
import { Cursor } from "./cursor.js";
import { innerClasses } from "./nesting.js";

/** Debug information, what the JVM never reads, and tables that follow from the code that is compared anyway. */
const IGNORED = new Set([
  "SourceFile",
  "SourceDebugExtension",
  "LineNumberTable",
  "LocalVariableTable",
  "LocalVariableTypeTable",
  "StackMapTable",
  "StackMap",
  "BootstrapMethods",
  "Deprecated",
]);
const MAX_ANNOTATION_DEPTH = 64;

const matters = (name: string): boolean => name === "Code" || (!IGNORED.has(name) && name !== "InnerClasses");

/**
 * Whether the attribute tables at two cursors mean the same, in whatever order and with whatever constant indexes. If
 * so, the cursors are left after them.
 */
export function sameAttributes(constants: ConstantEquality, left: Cursor, right: Cursor): boolean {
  const table = right.position;
  let unmatched = 0;
  for (let count = right.u2(); count > 0; count--) {
    if (matters(constants.right.pool.utf8(right.u2()))) unmatched++;
    right.skip(right.s4());
  }
  for (let count = left.u2(); count > 0; count--) {
    const name = constants.left.pool.utf8(left.u2());
    const start = left.skip(left.s4());
    if (!matters(name)) continue;
    const mine = new Cursor(left.bytes, start, left.position);
    const theirs = constants.right.findAttribute(name, new Cursor(right.bytes, table, right.position));
    if (!theirs || !new PairReader(constants, mine, theirs).same(name)) return false;
    unmatched--;
  }
  return unmatched === 0;
}

/** Compilers differ in which other classes they list; reflection sees only a class's own row and its members'. */
export function sameInnerClasses(constants: ConstantEquality): boolean {
  const { left, right } = constants;
  const mine = left.attribute("InnerClasses");
  const theirs = right.attribute("InnerClasses");
  if (mine && theirs ? new PairReader(constants, mine, theirs).same("InnerClasses") : mine === theirs) return true;
  const ownRows = (file: ClassFile): string =>
    innerClasses(file)
      .filter(({ name, outer }) => name === file.name || outer === file.name)
      .map((row) => JSON.stringify(row))
      .sort()
      .join();
  return ownRows(left) === ownRows(right);
}

/** Reads one attribute (JVMS 4.7) from each file in step. Every method says whether both held the same. */
class PairReader {
  constructor(
    private readonly constants: ConstantEquality,
    private readonly left: Cursor,
    private readonly right: Cursor,
  ) {}

  same(name: string): boolean {
    const { constants, left, right } = this;
    switch (name) {
      case "Code":
        return sameInstructions(constants, readCode(left), readCode(right));
      case "ConstantValue":
      case "Signature":
      case "NestHost":
        return this.constant();
      case "EnclosingMethod":
        return this.constant() && this.constant();
      case "Exceptions":
      case "NestMembers":
      case "PermittedSubclasses":
        return sortedClasses(constants.left, left) === sortedClasses(constants.right, right);
      case "InnerClasses":
        return this.list(2, () => this.constant() && this.constant() && this.constant() && this.bytes(2));
      case "MethodParameters":
        return this.list(1, () => this.constant() && this.bytes(2));
      case "RuntimeVisibleAnnotations":
      case "RuntimeInvisibleAnnotations":
        return this.list(2, () => this.annotation(0));
      case "RuntimeVisibleParameterAnnotations":
      case "RuntimeInvisibleParameterAnnotations":
        return this.list(1, () => this.list(2, () => this.annotation(0)));
      case "RuntimeVisibleTypeAnnotations":
      case "RuntimeInvisibleTypeAnnotations":
        return this.list(2, () => this.typeTarget() && this.list(1, () => this.bytes(2)) && this.annotation(0));
      case "AnnotationDefault":
        return this.elementValue(0);
      case "Record":
        return this.list(2, () => this.constant() && this.constant() && this.componentAttributes());
      default:
        return left.end - left.position === right.end - right.position && this.bytes(left.end - left.position);
    }
  }

  private constant(): boolean {
    return this.constants.same(this.left.u2(), this.right.u2());
  }

  private bytes(length: number): boolean {
    return this.constants.sameBytes(this.left.skip(length), this.right.skip(length), length);
  }

  private list(countSize: 1 | 2, sameItem: () => boolean): boolean {
    const count = countSize === 1 ? this.left.u1() : this.left.u2();
    if (count !== (countSize === 1 ? this.right.u1() : this.right.u2())) return false;
    for (let item = 0; item < count; item++) if (!sameItem()) return false;
    return true;
  }

  private componentAttributes(): boolean {
    const { constants, left, right } = this;
    // A component has no components: following one that claims to would recurse without bound.
    const claimsSome = constants.left.findAttribute("Record", new Cursor(left.bytes, left.position, left.end));
    return !claimsSome && sameAttributes(constants, left, right);
  }

  private annotation(depth: number): boolean {
    return this.constant() && this.list(2, () => this.constant() && this.elementValue(depth + 1));
  }

  /** JVMS 4.7.16.1. */
  private elementValue(depth: number): boolean {
    const tag = String.fromCharCode(this.left.u1());
    if (tag !== String.fromCharCode(this.right.u1()) || depth > MAX_ANNOTATION_DEPTH) return false;
    if (tag === "@") return this.annotation(depth);
    if (tag === "[") return this.list(2, () => this.elementValue(depth + 1));
    return this.constant() && (tag !== "e" || this.constant());
  }

  /** JVMS 4.7.20.1, for the targets that occur outside Code. */
  private typeTarget(): boolean {
    const target = this.left.u1();
    const size = target <= 0x01 || target === 0x16 ? 1 : target >= 0x13 && target <= 0x15 ? 0 : 2;
    return target === this.right.u1() && this.bytes(size);
  }
}

function sortedClasses(file: ClassFile, cursor: Cursor): string {
  return cursor
    .list(() => file.pool.name(cursor.u2()))
    .sort()
    .join(";");
}
