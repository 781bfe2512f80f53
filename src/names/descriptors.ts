import { dotted, PRIMITIVES, withoutPackage } from "./convert.js";

const TYPE = /(\[*)(?:L([^;]*);|([BCDFIJSZV]))/g;

/** Each type in a field or method descriptor (JVMS 4.3), as Java writes it. A method's return type is last. */
export function javaTypes(descriptor: string): string[] {
  return [...descriptor.matchAll(TYPE)].map(
    ([, brackets = "", name, letter = ""]) =>
      (name === undefined ? (PRIMITIVES.get(letter) ?? letter) : dotted(name)) + "[]".repeat(brackets.length),
  );
}

/** The internal names of the classes in a descriptor. */
export function classesIn(descriptor: string): string[] {
  return [...descriptor.matchAll(TYPE)].flatMap(([, , name]) => name ?? []);
}

/** `[[La/B;` to `a/B`; a plain name as it is; undefined for an array of primitives. */
export function elementClass(internalName: string): string | undefined {
  return internalName.startsWith("[") ? classesIn(internalName)[0] : internalName;
}

/** `com.acme.Matcher.describe(Object)`, `new com.acme.Matcher(int)` or `com.acme.Matcher.LIMIT`. */
export function javaMember(owner: string, name: string, descriptor: string): string {
  if (!descriptor.startsWith("(")) return `${owner}.${name}`;
  if (name === "<clinit>") return `${owner}'s static initializer`;
  const parameters = javaTypes(descriptor).slice(0, -1).map(withoutPackage).join(", ");
  return name === "<init>" ? `new ${owner}(${parameters})` : `${owner}.${name}(${parameters})`;
}
