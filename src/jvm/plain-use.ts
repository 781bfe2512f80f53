import { ACC, has } from "../classfile/access-flags.js";
import type { ClassRow } from "../classfile/class-row.js";
import type { MemberId } from "../classfile/hashes.js";
import { CALLS, INSTANCE_USES, ON_INTERFACE, STATIC_USES, USE } from "../classfile/row-layout.js";

/**
 * Whether a class that loads can make these uses of a member, because it declares that member itself. It is a shortcut
 * past `resolveIn`: false only means that that has to be asked.
 */
export function canUseOwn(row: ClassRow, id: MemberId, uses: number): boolean {
  const flags = row.flagsOf(id);
  if (flags === undefined || (uses & CALLS && ((uses & ON_INTERFACE) !== 0) !== has(row, ACC.INTERFACE))) return false;
  return (
    !(uses & (flags & ACC.STATIC ? INSTANCE_USES : STATIC_USES)) && !(flags & ACC.ABSTRACT && uses & USE.INVOKESPECIAL)
  );
}
