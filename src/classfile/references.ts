import { elementClass } from "../names/descriptors.js";
import type { ReferenceKind } from "../result/index.js";
import type { ClassFile, Member } from "./class-file.js";
import { bootstrapMethods, constantOperand, OP, readCode } from "./code.js";
import { TAG, type MemberRef } from "./constant-pool.js";
import { u2At } from "./cursor.js";

/** A symbolic reference that the JVM resolves when the instruction first runs. */
export interface Reference {
  kind: ReferenceKind;
  /** An internal class name; of an array, its element class. */
  owner: string;
  member?: MemberRef;
  /** The classes that the calling method casts to, where someone wants that considered. */
  casts?: string[];
}

const KIND_BY_OPCODE = new Map<number, ReferenceKind>([
  [OP.getstatic, "getstatic"],
  [OP.putstatic, "putstatic"],
  [OP.getfield, "getfield"],
  [OP.putfield, "putfield"],
  [OP.invokevirtual, "invokevirtual"],
  [OP.invokespecial, "invokespecial"],
  [OP.invokestatic, "invokestatic"],
  [OP.invokeinterface, "invokeinterface"],
  [OP.new, "new"],
  [OP.checkcast, "checkcast"],
]);

const REF_NEW_INVOKE_SPECIAL = 8;
/** JVMS table 5.4.3.5-A, from reference kind 1. */
const KIND_BY_HANDLE: ReferenceKind[] = [
  "getfield",
  "getstatic",
  "putfield",
  "putstatic",
  "invokevirtual",
  "invokestatic",
  "invokespecial",
  "invokespecial",
  "invokeinterface",
];

/**
 * The distinct references of each method; methods that make the same one share its object. Constants that no
 * instruction uses never fail, so they are left out.
 */
export function referencesByMethod(file: ClassFile): { method: Member; references: Reference[] }[] {
  const decoder = new ReferenceDecoder(file);
  return file.methods.flatMap((method) => {
    const attribute = file.attribute("Code", method);
    if (!attribute) return [];
    const { offsets, handlers } = readCode(file, attribute);
    const references = new Set<Reference>();
    const add = (constant: number, opcode: number): void => {
      if (constant !== 0) for (const reference of decoder.decode(constant, opcode)) references.add(reference);
    };
    for (const offset of offsets.slice(0, -1)) add(constantOperand(file.bytes, offset), file.bytes[offset] ?? 0);
    for (const { catchType } of handlers) add(catchType, OP.ldc);
    return [{ method, references: [...references] }];
  });
}

class ReferenceDecoder {
  private readonly known = new Map<number, Reference[]>();
  private bootstraps?: number[][];

  constructor(private readonly file: ClassFile) {}

  decode(constant: number, opcode: number): Reference[] {
    const key = (constant << 8) | opcode;
    let references = this.known.get(key);
    if (references) return references;
    this.known.set(key, (references = []));
    const { pool } = this.file;
    const kind = KIND_BY_OPCODE.get(opcode);
    // A growing set, not recursion: dynamic constants may chain without bound, or loop.
    const constants = new Set([constant]);
    for (const index of constants) {
      const tag = pool.tag(index);
      if (tag === TAG.Class) references.push(...toClass(kind ?? "class", pool.name(index)));
      else if (tag === TAG.MethodHandle) references.push(...this.handle(index));
      else if (tag === TAG.Dynamic || tag === TAG.InvokeDynamic) {
        this.bootstraps ??= bootstrapMethods(this.file);
        for (const argument of this.bootstraps[pool.operand(index)] ?? []) constants.add(argument);
      } else if (kind) references.push(...toMember(kind, pool.memberRef(index)));
    }
    return references;
  }

  private handle(index: number): Reference[] {
    const { pool, bytes } = this.file;
    const handleKind = bytes[pool.offset(index)] ?? 0;
    const kind = KIND_BY_HANDLE[handleKind - 1];
    const member = pool.memberRef(u2At(bytes, pool.offset(index) + 1));
    return [
      ...(handleKind === REF_NEW_INVOKE_SPECIAL ? toClass("new", member.owner) : []),
      ...(kind ? toMember(kind, member) : []),
    ];
  }
}

function toMember(kind: ReferenceKind, member: MemberRef): Reference[] {
  // An array's members are Object's; only its element class can fail.
  return member.owner.startsWith("[") ? toClass("class", member.owner) : [{ kind, owner: member.owner, member }];
}

function toClass(kind: ReferenceKind, name: string): Reference[] {
  const owner = elementClass(name);
  return owner === undefined ? [] : [{ kind, owner }];
}
