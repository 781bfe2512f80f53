import { dotted, withoutPackage } from "../names/convert.js";
import { javaTypes } from "../names/descriptors.js";
import { ACC, has } from "./access-flags.js";

interface Declared {
  access: number;
  name: string;
}

const MODIFIERS = [
  [ACC.PUBLIC, "public"],
  [ACC.PROTECTED, "protected"],
  [ACC.PRIVATE, "private"],
  [ACC.ABSTRACT, "abstract"],
  [ACC.STATIC, "static"],
  [ACC.FINAL, "final"],
] as const;

function modifiers(access: number): string[] {
  return MODIFIERS.filter(([flag]) => access & flag).map(([, word]) => word);
}

/** `public abstract class Matcher`. */
export function classDeclaration(type: Declared): string {
  const isInterface = has(type, ACC.INTERFACE);
  const keyword = has(type, ACC.ANNOTATION)
    ? "@interface"
    : isInterface
      ? "interface"
      : has(type, ACC.ENUM)
        ? "enum"
        : "class";
  const access = isInterface ? type.access & ~ACC.ABSTRACT : type.access;
  return [...modifiers(access), keyword, withoutPackage(dotted(type.name))].join(" ");
}

/** `public static void describe(org.acme.Item, int)`. Types keep their packages, which may be all that differs. */
export function memberDeclaration(type: Declared, member: Declared & { descriptor: string }): string {
  if (member.name === "<clinit>") return "static {}";
  const types = javaTypes(member.descriptor).map((name) => name.replace(/^java\.lang\.(?=[^.]+$)/, ""));
  const result = types.pop() ?? "?";
  const words = modifiers(member.access);
  if (!member.descriptor.startsWith("(")) return [...words, result, member.name].join(" ");
  if (has(type, ACC.INTERFACE) && !has(member, ACC.ABSTRACT | ACC.STATIC | ACC.PRIVATE)) words.push("default");
  words.push(member.name === "<init>" ? withoutPackage(dotted(type.name)) : `${result} ${member.name}`);
  return `${words.join(" ")}(${types.join(", ")})`;
}
