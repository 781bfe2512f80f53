import { ACC, has } from "../../classfile/access-flags.js";
import type { Copy } from "../world.js";
import { canAccessClass, canOverride } from "./access.js";
import { isType, type Linker } from "./linker.js";
import { violatesConstraint } from "./loader-constraints.js";
import { declaredIn } from "./lookup.js";
import {
  ancestorsOf,
  inSameRuntimePackage,
  isInterface,
  isMethodKey,
  memberOfKey,
  type Fault,
  type Outcome,
  type Type,
} from "./type.js";

// HotSpot reported a final superclass or method as a VerifyError before this release.
const FINAL_IS_INCOMPATIBLE_SINCE = 16;
const SEALED_VERSION = 61;

/** What happens when the JVM loads a class under its supertypes (JVMS 5.3.5) and prepares it (5.4.2). */
export function defineClass(linker: Linker, copy: Copy): Outcome {
  const type = linker.define(copy);
  if (!isType(type)) return type;
  const release = linker.model.release ?? Infinity;
  const finalError = release >= FINAL_IS_INCOMPATIBLE_SINCE ? "IncompatibleClassChangeError" : "VerifyError";
  for (const supertype of [...type.interfaces, ...(type.superclass ? [type.superclass] : [])]) {
    const target = supertype.name;
    if (isInterface(supertype) === (supertype === type.superclass)) {
      return { error: "IncompatibleClassChangeError", cause: "class-interface-mismatch", target };
    }
    if (has(supertype.shape, ACC.FINAL)) return { error: finalError, cause: "final-class", target };
    if (!permits(supertype, type)) return { error: "IncompatibleClassChangeError", cause: "sealed-class", target };
    if (!canAccessClass(type, supertype)) return { error: "IllegalAccessError", cause: "inaccessible-class", target };
  }
  return checkOverrides(linker, type, finalError);
}

function permits(supertype: Type, type: Type): boolean {
  const { permitted, majorVersion } = supertype.shape;
  if (!permitted || majorVersion < SEALED_VERSION) return true;
  const isVisible = has(type.shape, ACC.PUBLIC) || inSameRuntimePackage(supertype, type);
  return permitted.includes(type.name) && supertype.loader === type.loader && isVisible;
}

function checkOverrides(linker: Linker, type: Type, finalError: Fault["error"]): Outcome {
  const ancestors = ancestorsOf(type).slice(1);
  for (const [key, access] of type.shape.members) {
    if (access & (ACC.PRIVATE | ACC.STATIC) || !isMethodKey(key) || key.startsWith("<")) continue;
    for (const ancestor of ancestors) {
      const inherited = declaredIn(ancestor, key);
      if (!inherited || !canOverride(type, inherited)) continue;
      const details = { target: ancestor.name, member: memberOfKey(key) };
      if (has(inherited, ACC.FINAL)) return { error: finalError, cause: "final-method", ...details };
      // An interface has no method table of its own: its constraints fall to the classes that implement it.
      if (!isInterface(type) && violatesConstraint(linker, type, ancestor, details.member.descriptor)) {
        return { error: "LinkageError", cause: "loader-constraint", ...details };
      }
    }
  }
  return "links";
}
