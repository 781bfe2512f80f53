import { getOrCreate, perObject } from "../base/collections.js";
import { ACC } from "../classfile/access-flags.js";
import { isVirtual } from "../classfile/class-row.js";
import { assignmentsIn, type Assignment } from "../classfile/verifier/assignments.js";
import type { Loader } from "../loaders/loader.js";
import type { Copy } from "./class-lookup.js";
import { failureToLoad, loads } from "./define.js";
import type { Linker } from "./linker.js";
import { ancestorsOf, isFault, isInterface, isSubtype, isType, type Fault, type Outcome, type Type } from "./type.js";

/**
 * What happens when a class uses a value of one class as another. The verifier refuses the whole class, unless the
 * other is an interface: then the first call on it fails (JVMS 4.10.1.2).
 */
export function checkAssignment(
  linker: Linker,
  callerCopy: Copy,
  { from, to }: Pick<Assignment, "from" | "to">,
): Outcome {
  const caller = linker.define(callerCopy);
  if (!isType(caller) || !loads(linker, caller)) return "unknown";
  const load = (name: string): Type | Outcome => {
    const loaded = name === caller.name ? caller : linker.load(caller.loader, name);
    return isType(loaded) ? (failureToLoad(linker, loaded) ?? loaded) : loaded;
  };
  const wanted = load(to);
  if (wanted === "links" || !isType(wanted)) return wanted;
  const given = load(from);
  if (given === "links" || !isType(given)) return isInterface(wanted) ? "unknown" : given;
  if (isSubtype(given, wanted) || (isInterface(wanted) && !hasMethods(wanted))) return "links";
  const error = isInterface(wanted) ? "IncompatibleClassChangeError" : "VerifyError";
  return { error, cause: "lost-supertype", target: from, supertype: to };
}

/** The assignments that fail in a class. Most classes name none that is absent or unsettled, and are not read. */
export function verifyClass(linker: Linker, copy: Copy): Fault[] {
  const { table, reader } = linker.tree;
  const isDoubtful = doubtsOf(linker)(copy.stop.loader);
  const doubtful = new Set<number>();
  table.passingRow(copy.entry)?.forEachMention((hash, isString) => {
    if (!isString && isDoubtful(hash)) doubtful.add(hash);
  });
  if (doubtful.size === 0) return [];
  const assignments = reader.parse(copy.entry, (file) => assignmentsIn(file, [(hash) => doubtful.has(hash)])) ?? [];
  return assignments.map((one) => checkAssignment(linker, copy, one)).filter(isFault);
}

/** For a loader: whether the class with some hash may be absent, or may lack a supertype. */
const doubtsOf = perObject((linker: Linker) =>
  perObject((loader: Loader) => {
    const known = new Map<number, boolean>();
    const isDoubtful = (name: string): boolean => {
      const loaded = linker.load(loader, name);
      return isFault(loaded) || (isType(loaded) && lacksSupertype(linker, loaded));
    };
    const hasDoubtfulName = (hash: number): boolean => {
      const names = linker.tree.classes.namesWith(hash);
      return names.length === 0 || names.some(isDoubtful);
    };
    return (hash: number): boolean => getOrCreate(known, hash, () => hasDoubtfulName(hash));
  }),
);

/** A lost interface fails only the call that needs it. */
export function refusesWholeClass({ cause, error }: Fault): boolean {
  return cause !== "lost-supertype" || error === "VerifyError";
}

/** Whether some other copy of the class, or of one above it, has a supertype that this one lacks. */
function lacksSupertype({ lookup, tree }: Linker, type: Type): boolean {
  const ancestors = ancestorsOf(type);
  const isLost = (supertype: string): boolean => !ancestors.some(({ name }) => name === supertype);
  return ancestors.some(({ loader, name }) => {
    const copies = lookup.original.copies(loader, name);
    return copies.length > 1 && copies.some(({ entry }) => tree.table.row(entry)?.supertypes.some(isLost));
  });
}

/** Nothing is ever called on an interface such as `Serializable`. */
function hasMethods(type: Type): boolean {
  let found = false;
  for (const { row } of ancestorsOf(type).filter(isInterface))
    row.forEachMember((_, flags) => (found ||= isVirtual(flags) && (flags & ACC.PUBLIC) !== 0));
  return found;
}
