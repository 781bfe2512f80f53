import { ACC } from "../classfile/access-flags.js";
import { ClassRow } from "../classfile/class-row.js";
import { FLAG_BITS } from "../classfile/hash-constants.js";
import { highBitsOf, memberId } from "../classfile/hashes.js";
import { RowBlock } from "../classfile/row-block.js";
import { ABSENT, FIELD, INITIALIZER, METHOD } from "../classfile/row-layout.js";
import type { Loader } from "../loaders/loader.js";
import type { Type } from "./type.js";

export const OBJECT = "java/lang/Object";

const FINAL = ACC.PUBLIC | ACC.FINAL;
const METHODS = [
  ["<init>", "()V", ACC.PUBLIC | INITIALIZER],
  ["getClass", "()Ljava/lang/Class;", FINAL],
  ["notify", "()V", FINAL],
  ["notifyAll", "()V", FINAL],
  ["wait", "()V", FINAL],
  ["wait", "(J)V", FINAL],
  ["wait", "(JI)V", FINAL],
  ["hashCode", "()I", ACC.PUBLIC],
  ["equals", "(Ljava/lang/Object;)Z", ACC.PUBLIC],
  ["toString", "()Ljava/lang/String;", ACC.PUBLIC],
  ["clone", "()Ljava/lang/Object;", ACC.PROTECTED],
  ["finalize", "()V", ACC.PROTECTED],
] as const;

/** JLS 4.3.2 fixes Object's members, so a class that extends only it can be judged with no JDK. */
export function standInObject(loader: Loader): Type {
  const noNames = [ABSENT, ABSENT, ABSENT, ABSENT, ABSENT];
  const members = METHODS.flatMap(([name, descriptor, access]) => {
    const id = memberId({ name, descriptor });
    return [id | 0, (highBitsOf(id) << FLAG_BITS) | METHOD | access];
  });
  const words = Int32Array.from([...new Array<number>(FIELD.names).fill(0), ...noNames, ...members]);
  words.fill(words.length, FIELD.references, FIELD.names);
  words[FIELD.members] = FIELD.names + noNames.length;
  words[FIELD.access] = ACC.PUBLIC;
  const row = new ClassRow(new RowBlock(words), 0);
  const above = { superclass: undefined, supertypes: [] };
  return { name: OBJECT, row, copy: undefined, loader, ...above, ancestors: undefined, loads: true };
}
