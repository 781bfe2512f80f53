import { ACC, LINKING_FLAGS } from "../../classfile/access-flags.js";
import type { Shape } from "../class-reader.js";
import { formatFault } from "../linking/linker.js";
import { isMethodKey } from "../linking/type.js";
import type { Model } from "../model.js";
import type { Copy } from "../world.js";

/** What code that was built against one copy might miss in another. It errs towards too much; the linker decides. */
export interface Drift {
  /** Any use of the class may fail. */
  wholeClass: boolean;
  /** Keys of members that a reference may no longer reach. */
  members: Set<string>;
  /** Keys of methods that a call on an instance may no longer select. */
  virtuals: Set<string>;
  /** A subclass may no longer load. */
  hasNewFinalMethod: boolean;
  /** Classes that may have lost access to their nest's private members. */
  nestmates: string[];
}

export function driftBetween(model: Model, winner: Copy, hidden: Copy): Drift | undefined {
  const [mine, theirs] = [model.reader.shape(winner.entry), model.reader.shape(hidden.entry)];
  if (!mine || !theirs) return undefined;
  const drift: Drift = {
    wholeClass:
      ((mine.access ^ theirs.access) & LINKING_FLAGS) !== 0 ||
      mine.permitted?.join() !== theirs.permitted?.join() ||
      formatFault(model, winner, mine) !== undefined ||
      winner.stop.loader.role === "jdk",
    members: new Set(),
    virtuals: new Set(),
    hasNewFinalMethod: false,
    nestmates: lostNestmates(mine, theirs),
  };
  const noteLost = (key: string, access: number): void => {
    drift.members.add(key);
    if (isVirtual(key, access) && !(access & ACC.ABSTRACT)) drift.virtuals.add(key);
  };
  const noteGained = (key: string, access: number, inInterface: boolean): void => {
    if (!isVirtual(key, access)) return;
    if (access & ACC.ABSTRACT || inInterface) drift.virtuals.add(key);
    if (access & ACC.FINAL) drift.hasNewFinalMethod = true;
  };

  let inherited: Shape[] | undefined;
  for (const [key, access] of theirs.members) if (!linkAlike(access, mine.members.get(key))) noteLost(key, access);
  for (const [key, access] of mine.members) {
    if (linkAlike(access, theirs.members.get(key))) continue;
    noteGained(key, access, (mine.access & ACC.INTERFACE) !== 0);
    // A new member that is private, static or a field may shadow one that used to be inherited.
    if ((access & ACC.PUBLIC && isVirtual(key, access) && !(access & ACC.ABSTRACT)) || key.startsWith("<")) continue;
    inherited ??= supertypesOf(model, hidden, theirs);
    if (inherited.some(({ members }) => members.has(key))) drift.members.add(key);
  }

  if (mine.superName !== theirs.superName || mine.interfaces.join() !== theirs.interfaces.join()) {
    const [now, before] = [supertypesOf(model, winner, mine), inherited ?? supertypesOf(model, hidden, theirs)];
    for (const shape of before.filter((one) => !now.includes(one)))
      shape.members.forEach((access, key) => noteLost(key, access));
    for (const shape of now.filter((one) => !before.includes(one))) {
      shape.members.forEach((access, key) => noteGained(key, access, (shape.access & ACC.INTERFACE) !== 0));
    }
  }
  const isEmpty =
    !drift.wholeClass &&
    !drift.hasNewFinalMethod &&
    drift.members.size + drift.virtuals.size + drift.nestmates.length === 0;
  return isEmpty ? undefined : drift;
}

function linkAlike(access: number, other: number | undefined): boolean {
  return other !== undefined && ((access ^ other) & LINKING_FLAGS) === 0;
}

function isVirtual(key: string, access: number): boolean {
  return isMethodKey(key) && !(access & (ACC.STATIC | ACC.PRIVATE)) && !key.startsWith("<");
}

function lostNestmates(mine: Shape, theirs: Shape): string[] {
  if (mine.nestHost !== theirs.nestHost)
    return [mine.name, ...(theirs.nestHost === undefined ? [] : [theirs.nestHost])];
  const kept = new Set(mine.nestMembers);
  return theirs.nestMembers.filter((name) => !kept.has(name));
}

/** Through every copy of each supertype, since any of them may be the one that loads. */
function supertypesOf({ world, reader }: Model, { stop }: Copy, shape: Shape): Shape[] {
  const shapes = new Set([shape]);
  for (const { superName, interfaces } of shapes) {
    for (const name of superName === undefined ? interfaces : [superName, ...interfaces]) {
      for (const { entry } of world.copies(stop.loader, name)) {
        const supertype = reader.shape(entry);
        if (supertype) shapes.add(supertype);
      }
    }
  }
  return [...shapes].slice(1);
}
