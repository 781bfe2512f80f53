// Whether a reference plainly links, or can fail only by its own jar's fault.
import { ACC } from "../../../classfile/access-flags";
import {
  CALLS,
  INITIALIZER,
  INSTANCE_USES,
  ON_INTERFACE,
  STATIC_USES,
  USE,
  WRITES,
} from "../../../classfile/row-layout";
import { FOUND, JDK } from "../screen-codes";
import { Class, flagsAbove, flagsAt, flagsOf, isInterface, UNDECLARED } from "./classes";
import {
  ANCESTORS,
  hasKnownAncestry,
  isListEnd,
  isSelfContained,
  listAncestors,
  OTHER_ANCESTORS,
  wasListed,
} from "./hierarchy";

export function allowsClass(user: Class, owner: Class, uses: u32): bool {
  if (!isJudged(owner)) return owner.found !== FOUND.doubtful;
  if (owner.source === user.source) return true;
  const isAbstract = (owner.access & (ACC.ABSTRACT | ACC.INTERFACE)) !== 0;
  return (owner.access & ACC.PUBLIC) !== 0 && !(isAbstract && (uses & USE.NEW) !== 0);
}

export function allowsMember(user: Class, owner: Class, id: usize): bool {
  if (!isJudged(owner)) return owner.found !== FOUND.doubtful;
  // Through a class of its own jar, only a member that is missing altogether is another jar's fault.
  if (owner.source === user.source) return isSelfContained(owner, 0) || hasMember(owner, id);
  return (owner.access & ACC.PUBLIC) !== 0 && links(user, owner, id);
}

function isJudged(owner: Class): bool {
  return owner.found === FOUND.declared && owner.source !== JDK;
}

function hasMember(owner: Class, id: usize): bool {
  if (flagsOf(owner, id) !== UNDECLARED) return true;
  if ((flagsAt(id) & INITIALIZER) !== 0 || !listAncestors(owner, ANCESTORS)) return false;
  for (let item = ANCESTORS + 4; !isListEnd(item); item += 4) {
    const above = load<Class>(item);
    const flags = flagsOf(above, id);
    const isAnyInherited = (flagsAt(id) & CALLS) === 0 || !(isInterface(owner) || isInterface(above));
    if (isAnyInherited ? flags !== UNDECLARED : isPublicOfInstance(flags)) return true;
  }
  return false;
}

function isPublicOfInstance(flags: u32): bool {
  return (flags & (ACC.PUBLIC | ACC.PRIVATE | ACC.STATIC)) === ACC.PUBLIC;
}

function links(user: Class, owner: Class, id: usize): bool {
  const uses = flagsAt(id);
  const own = flagsOf(owner, id);
  if (own !== UNDECLARED) return canUse(user, owner, own, uses);
  if ((uses & INITIALIZER) !== 0 || !hasKnownAncestry(owner, 0)) return false;
  const isCall = (uses & CALLS) !== 0;
  const inherited = isCall && !isInterface(owner) ? flagsAbove(owner, id, 0) : UNDECLARED;
  if (inherited !== UNDECLARED) return canUse(user, owner, inherited, uses);

  // A field, or a method of an interface. If every declaration will do, it does not matter which is found.
  if ((uses & USE.INVOKESPECIAL) !== 0 || !listAncestors(owner, ANCESTORS)) return false;
  let isDeclared = false;
  for (let item = ANCESTORS + 4; !isListEnd(item); item += 4) {
    const flags = flagsOf(load<Class>(item), id);
    if (flags === UNDECLARED) continue;
    if (!canUse(user, owner, flags, uses) || (isCall && !isPublicOfInstance(flags))) return false;
    isDeclared = true;
  }
  return isDeclared;
}

function canUse(user: Class, owner: Class, flags: u32, uses: u32): bool {
  if ((uses & CALLS) !== 0 && ((uses & ON_INTERFACE) !== 0) !== isInterface(owner)) return false;
  let refused = (flags & ACC.STATIC) !== 0 ? INSTANCE_USES : STATIC_USES;
  if ((flags & ACC.FINAL) !== 0) refused |= WRITES;
  if ((flags & ACC.ABSTRACT) !== 0) refused |= USE.INVOKESPECIAL;
  if ((uses & refused) !== 0) return false;
  if ((flags & ACC.PUBLIC) !== 0) return true;
  const isProtected = (flags & (ACC.PROTECTED | ACC.PRIVATE)) === ACC.PROTECTED;
  return isProtected && listAncestors(user, OTHER_ANCESTORS) && wasListed(owner);
}
