import { ACC, has } from "../classfile/access-flags.js";
import type { ClassRow } from "../classfile/class-row.js";
import type { MemberId } from "../classfile/hashes.js";
import { useBit } from "../classfile/references.js";
import { ON_INTERFACE } from "../classfile/row-layout.js";
import type { ReferenceKind } from "../result/index.js";

// Shortcuts past `resolveIn` for the references in the class table. False only means that it has to be asked.

const bitsOf = (...kinds: ReferenceKind[]): number => kinds.reduce((bits, kind) => bits | useBit(kind), 0);
const NEW = useBit("new");
const SPECIAL = useBit("invokespecial");
const WRITES = bitsOf("putfield", "putstatic");
const CALLS = bitsOf("invokevirtual", "invokespecial", "invokestatic", "invokeinterface");
const STATIC_USES = bitsOf("getstatic", "putstatic", "invokestatic");
const INSTANCE_USES = bitsOf("getfield", "putfield", "invokevirtual", "invokespecial", "invokeinterface");

/** Whether a class that loads can make these uses of a member, because it declares that member itself. */
export function canUseOwn(row: ClassRow, id: MemberId, uses: number): boolean {
  const flags = row.flagsOf(id);
  return flags !== undefined && suits(row, flags, uses);
}

/** Whether any class can make these uses of a class that loads, or of a member that it declares. */
export function canAnyoneUse(owner: ClassRow, id: MemberId | undefined, uses: number): boolean {
  if (!has(owner, ACC.PUBLIC)) return false;
  if (id === undefined) return !(uses & NEW && has(owner, ACC.ABSTRACT | ACC.INTERFACE));
  const flags = owner.flagsOf(id) ?? 0;
  return (flags & ACC.PUBLIC) !== 0 && !(flags & ACC.FINAL && uses & WRITES) && suits(owner, flags, uses);
}

function suits(owner: ClassRow, flags: number, uses: number): boolean {
  if (uses & CALLS && ((uses & ON_INTERFACE) !== 0) !== has(owner, ACC.INTERFACE)) return false;
  return !(uses & (flags & ACC.STATIC ? INSTANCE_USES : STATIC_USES)) && !(flags & ACC.ABSTRACT && uses & SPECIAL);
}
