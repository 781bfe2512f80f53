// Whether a class plainly fits under its supertypes in other jars, and implements their methods.
import { ACC } from "../../../classfile/access-flags";
import { INITIALIZER, METHOD } from "../../../classfile/row-layout";
import { FIT, JDK } from "../screen-codes";
import { Class, flagsAbove, flagsAt, flagsOf, isInterface, supertypeOf, UNDECLARED } from "./classes";
import { ANCESTORS, isListEnd, isSelfContained, listAncestors, OTHER_ANCESTORS, wasListed } from "./hierarchy";

export function fitOf(type: Class): FIT {
  if (isSelfContained(type, 0)) return FIT.plain;
  if (!listAncestors(type, ANCESTORS)) return FIT.unknown;
  for (let place: u32 = 0; place < type.supertypeCount; place++) {
    const above = supertypeOf(type, place);
    if (isForeign(above, type) && !isOpen(above)) return FIT.doubtful;
  }
  for (let item = ANCESTORS; !isListEnd(item); item += 4)
    if (isForeign(load<Class>(item), type) && !suitsMethods(type, load<Class>(item))) return FIT.doubtful;
  return FIT.plain;
}

/** Whether nothing stops the class from loading, in its own jar or the JDK either. Its format is sound. */
export function plainlyLoads(type: Class): bool {
  if (!listAncestors(type, ANCESTORS)) return false;
  for (let item = ANCESTORS; !isListEnd(item); item += 4) {
    const below = load<Class>(item);
    if (below.source !== JDK && !below.isDerived && !isDerivable(below)) return false;
    below.isDerived = true;
  }
  return true;
}

function isDerivable(type: Class): bool {
  for (let place: u32 = 0; place < type.supertypeCount; place++) if (!isOpen(supertypeOf(type, place))) return false;
  for (let member = type.members; member < type.membersEnd; member += 8) {
    if (!isVirtual(flagsAt(member))) continue;
    for (let above = type; above.hasSuperclass;) {
      above = supertypeOf(above, 0);
      if ((flagsOf(above, member) & ACC.FINAL) !== 0) return false;
    }
  }
  return true;
}

/** Any class may extend or implement it. */
function isOpen(type: Class): bool {
  return (type.access & (ACC.PUBLIC | ACC.FINAL)) === ACC.PUBLIC && !type.isClosed;
}

function isForeign(above: Class, type: Class): bool {
  return above.source !== type.source && above.source !== JDK;
}

function isVirtual(flags: u32): bool {
  return (flags & (METHOD | INITIALIZER | ACC.STATIC | ACC.PRIVATE)) === METHOD;
}

/** It overrides no final method of the ancestor, and leaves none unimplemented. */
function suitsMethods(type: Class, ancestor: Class): bool {
  const isConcrete = (type.access & (ACC.ABSTRACT | ACC.INTERFACE)) === 0;
  for (let member = ancestor.members; member < ancestor.membersEnd; member += 8) {
    const flags = flagsAt(member);
    if (!isVirtual(flags)) continue;
    if ((flags & ACC.FINAL) !== 0 && flagsOf(type, member) !== UNDECLARED) return false;
    const isDemanded = isConcrete && ((flags & ACC.ABSTRACT) !== 0 || isInterface(ancestor));
    if (isDemanded && flagsOf(type, member) === UNDECLARED && !inherits(type, member)) return false;
  }
  return true;
}

/** Whether a call selects a method with a body from above (JVMS 5.4.6). */
function inherits(type: Class, id: usize): bool {
  const flags = flagsAbove(type, id, ACC.PRIVATE | ACC.STATIC);
  if (flags !== UNDECLARED)
    return (flags & ACC.ABSTRACT) === 0 && ((flags & ACC.PUBLIC) !== 0 || !nearestDeclaring(id));
  const nearest = nearestDeclaring(id);
  if (!nearest || (flagsOf(nearest, id) & ACC.ABSTRACT) !== 0 || !listAncestors(nearest, OTHER_ANCESTORS)) return false;
  // A default method must override those of all other interfaces.
  for (let item = ANCESTORS; !isListEnd(item); item += 4)
    if (!wasListed(load<Class>(item)) && isDeclaringInterface(load<Class>(item), id)) return false;
  return true;
}

function nearestDeclaring(id: usize): Class | null {
  for (let item = ANCESTORS; !isListEnd(item); item += 4)
    if (isDeclaringInterface(load<Class>(item), id)) return load<Class>(item);
  return null;
}

function isDeclaringInterface(type: Class, id: usize): bool {
  return isInterface(type) && isVirtual(flagsOf(type, id));
}
