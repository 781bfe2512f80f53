// How each attribute (JVMS 4.7) is compared, by its name.
import { constantsOf, expectConstant, LEFT, RIGHT } from "./pair";
import { MAX_CONSTANTS, textEquals, UTF8 } from "./pool";
import { u2 } from "./words";

export enum Kind {
  unknown,
  /** Debug information, what the JVM never reads, and tables that follow from the code that is compared anyway. */
  ignored,
  bootstrapMethods,
  innerClasses,
  /** Those from here on are compared wherever they stand. */
  code,
  constant,
  enclosingMethod,
  classSet,
  parameters,
  annotations,
  parameterAnnotations,
  typeAnnotations,
  annotationDefault,
  record,
  bytes,
}

/** For each side, by the constant that has the name. */
const LEFT_KINDS = u32(memory.data(4 * MAX_CONSTANTS, 4));
const RIGHT_KINDS = u32(memory.data(4 * MAX_CONSTANTS, 4));

export function forgetKinds(): void {
  memory.fill(LEFT_KINDS, 0, 4 * constantsOf(LEFT));
  memory.fill(RIGHT_KINDS, 0, 4 * constantsOf(RIGHT));
}

/** Of the attribute whose name's index stands at this address. */
export function kindAt(side: u32, head: u32): Kind {
  const name = expectConstant(side, u2(head), UTF8) + 3;
  const known = (side === LEFT ? LEFT_KINDS : RIGHT_KINDS) + 4 * u2(head);
  if (load<Kind>(known) === Kind.unknown) store<Kind>(known, kindNamed(name));
  return load<Kind>(known);
}

function kindNamed(name: u32): Kind {
  if (textEquals(name, "Code")) return Kind.code;
  if (isEither(name, "SourceFile", "SourceDebugExtension") || isEither(name, "LineNumberTable", "Deprecated"))
    return Kind.ignored;
  if (isEither(name, "LocalVariableTable", "LocalVariableTypeTable") || isEither(name, "StackMapTable", "StackMap"))
    return Kind.ignored;
  if (textEquals(name, "BootstrapMethods")) return Kind.bootstrapMethods;
  if (textEquals(name, "InnerClasses")) return Kind.innerClasses;
  if (isEither(name, "ConstantValue", "Signature") || textEquals(name, "NestHost")) return Kind.constant;
  if (textEquals(name, "EnclosingMethod")) return Kind.enclosingMethod;
  if (isEither(name, "Exceptions", "NestMembers") || textEquals(name, "PermittedSubclasses")) return Kind.classSet;
  if (textEquals(name, "MethodParameters")) return Kind.parameters;
  if (isEither(name, "RuntimeVisibleAnnotations", "RuntimeInvisibleAnnotations")) return Kind.annotations;
  if (isEither(name, "RuntimeVisibleParameterAnnotations", "RuntimeInvisibleParameterAnnotations"))
    return Kind.parameterAnnotations;
  if (isEither(name, "RuntimeVisibleTypeAnnotations", "RuntimeInvisibleTypeAnnotations")) return Kind.typeAnnotations;
  if (textEquals(name, "AnnotationDefault")) return Kind.annotationDefault;
  return textEquals(name, "Record") ? Kind.record : Kind.bytes;
}

function isEither(name: u32, first: string, second: string): bool {
  return textEquals(name, first) || textEquals(name, second);
}
