import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { ClassRow } from "../../src/classfile/class-row.js";
import { ParsedClass } from "../../src/classfile/parsed-class.js";
import { RowBlock } from "../../src/classfile/row-block.js";
import { RowWriter } from "../../src/classfile/row-writer.js";
import {
  ACC,
  classFile,
  counted,
  u2,
  u4,
  type Attributes,
  type ClassSpec,
  type Pool,
} from "../support/class-builder.js";

const [NOP, IFEQ, GOTO, TABLESWITCH, LOOKUPSWITCH, RETURN, GOTO_W] = [0, 0x99, 0xa7, 0xaa, 0xab, 0xb1, 0xc8];
// Enough unused constants to turn `ldc` into `ldc_w`.
const LAYOUTS = [0, 1, 300];

const text = (pool: Pool, value: string) => u2(pool.utf8(value));
const classList = (pool: Pool, ...names: string[]) => counted(names.map((name) => u2(pool.class(name))));
const annotation = (pool: Pool, value: number[]) => [
  ...text(pool, "La/Mark;"),
  ...counted([[...text(pool, "value"), ...value]]),
];
const stringValue = (pool: Pool, value: string) => [0x73, ...text(pool, value)];
const marked = (pool: Pool, value: string) => annotation(pool, stringValue(pool, value));

const onClass = (attributes: Attributes): ClassSpec => ({ version: 61, attributes });
// Abstract, so that the builder adds no code of its own.
const onMethod = (attributes: Attributes): ClassSpec => ({
  methods: [{ name: "run", access: ACC.PUBLIC | ACC.ABSTRACT, attributes }],
});
const codeOf = (bytes: number[], handlers: number[][] = []) => ({
  Code: [...u2(9), ...u2(9), ...u4(bytes.length), ...bytes, ...counted(handlers), 0, 0],
});

function ldc(pool: Pool, constant = [8, ...text(pool, "x")]): number[] {
  const index = pool.add(constant);
  return index < 256 ? [0x12, index] : [0x13, ...u2(index)];
}

/** Each takes a variant, 0 or 1, and gives classes that differ in that one thing. */
const DIFFERENCES: Record<string, (variant: number) => ClassSpec> = {
  "a jump over a constant": (variant) =>
    onMethod((pool) => codeOf([IFEQ, ...u2(3 + ldc(pool).length + variant), ...ldc(pool), NOP, RETURN])),
  "a jump back": (variant) =>
    onMethod((pool) => codeOf([NOP, NOP, ...ldc(pool), GOTO, ...u2(-ldc(pool).length - variant)])),
  "a wide jump": (variant) =>
    onMethod((pool) => codeOf([GOTO_W, ...u4(5 + ldc(pool).length + variant), ...ldc(pool), NOP, RETURN])),
  "a tableswitch's target": (variant) => switching(TABLESWITCH, (end) => [end, 7, 7, end + variant]),
  "a tableswitch's range": (variant) => switching(TABLESWITCH, (end) => [end, variant, variant, end]),
  "a lookupswitch's default": (variant) => switching(LOOKUPSWITCH, (end) => [end + variant, 1, 7, end]),
  "a lookupswitch's key": (variant) => switching(LOOKUPSWITCH, (end) => [end, 1, 7 + variant, end]),
  "a handler's range": (variant) => catching((end) => [0, end + variant, end], "a.Fault"),
  "a handler's class": (variant) => catching((end) => [0, end, end], `a.Fault${variant}`),
  "a wide local": (variant) => onMethod((pool) => codeOf([...ldc(pool), 0xc4, 0x84, 1, variant, 0, 1, RETURN])),
  "a number": (variant) => onMethod((pool) => codeOf([...ldc(pool, [3, ...u4(variant)]), RETURN])),
  "a bootstrap method's argument": (variant) => ({
    ...onMethod((pool) => {
      const nameAndType = pool.add([12, ...text(pool, "go"), ...text(pool, "()V")]);
      return codeOf([0xba, ...u2(pool.add([18, 0, 0, ...u2(nameAndType)])), 0, 0, RETURN]);
    }),
    attributes: (pool) => {
      const handle = pool.add([15, 6, ...u2(pool.member(10, "a.C", "make", "()V"))]);
      return { BootstrapMethods: counted([[...u2(handle), ...classList(pool, `a.D${variant}`)]]) };
    },
  }),
  "a signature": (variant) => onClass((pool) => ({ Signature: text(pool, `La/C${variant};`) })),
  "a thrown class": (variant) => onMethod((pool) => ({ Exceptions: classList(pool, "a.C", `a.D${variant}`) })),
  "a parameter's name": (variant) =>
    onMethod((pool) => ({ MethodParameters: [1, ...text(pool, `p${variant}`), 0, 0] })),
  "an enum in an array in a nested annotation": (variant) =>
    onClass((pool) => {
      const array = [0x5b, ...counted([[0x65, ...text(pool, "La/E;"), ...text(pool, `E${variant}`)]])];
      return { RuntimeVisibleAnnotations: counted([annotation(pool, [0x40, ...annotation(pool, array)])]) };
    }),
  "a parameter's annotation": (variant) =>
    onMethod((pool) => ({ RuntimeVisibleParameterAnnotations: [2, 0, 0, ...counted([marked(pool, `${variant}`)])] })),
  "a type annotation's path": (variant) =>
    onMethod((pool) => ({ RuntimeVisibleTypeAnnotations: counted([[0x16, 0, 1, 3, variant, ...marked(pool, "x")]]) })),
  "an annotation's default": (variant) => onMethod((pool) => ({ AnnotationDefault: stringValue(pool, `${variant}`) })),
  "a record component's signature": (variant) =>
    onClass((pool) => {
      const signature = pool.attribute("Signature", text(pool, `TT${variant};`));
      return { Record: counted([[...text(pool, "x"), ...text(pool, "I"), ...counted([signature])]]) };
    }),
  "a member class's flags": (variant) => ({ inner: [["a.B$C", "a.B", "C", variant]] }),
  "the enclosing class": (variant) => ({ enclosing: `a.C${variant}` }),
  "an attribute of another compiler": (variant) => onClass(() => ({ ScalaSig: [5, 0, variant] })),
  "one more attribute": (variant) => onClass(() => Object.fromEntries(variant ? [["Synthetic", []]] : [])),
};

/** A constant, then a switch with four words, whose padding moves with the constant's length. */
function switching(opcode: number, wordsFor: (end: number) => number[]): ClassSpec {
  return onMethod((pool) => {
    const start = ldc(pool).length;
    const padding = Array<number>(3 - (start % 4)).fill(0);
    const words = wordsFor(1 + padding.length + 16).flatMap(u4);
    return codeOf([...ldc(pool), opcode, ...padding, ...words, NOP, RETURN]);
  });
}

function catching(offsetsFor: (end: number) => number[], caught: string): ClassSpec {
  return onMethod((pool) => {
    const handler = [...offsetsFor(ldc(pool).length), pool.class(caught)].flatMap(u2);
    return codeOf([...ldc(pool), NOP, RETURN], [handler]);
  });
}

describe.each(["WebAssembly", "JavaScript"])("as %s", (form) => {
  const writer = new RowWriter();
  let compareClasses: (winner: ParsedClass, hidden: ParsedClass) => string;
  beforeAll(async () => {
    if (form === "JavaScript") vi.stubGlobal("WebAssembly", undefined);
    // The module keeps the first instance that it makes.
    vi.resetModules();
    ({ compareClasses } = await import("../../src/classfile/compare.js"));
  });
  afterAll(() => {
    vi.unstubAllGlobals();
    vi.resetModules();
  });

  const parsed = (spec: ClassSpec, padding: number) => {
    const bytes = classFile("a.B", { ...spec, padding });
    const start = writer.add(bytes);
    return new ParsedClass(bytes, new ClassRow(new RowBlock(writer.take()), start));
  };
  /** The verdicts for every pair of layouts. */
  const compare = (winner: ClassSpec, hidden: ClassSpec) => [
    ...new Set(LAYOUTS.flatMap((a) => LAYOUTS.map((b) => compareClasses(parsed(winner, a), parsed(hidden, b))))),
  ];

  test.each(Object.entries(DIFFERENCES))("%s counts, and the pool's layout does not", (_, make) => {
    expect([compare(make(0), make(0)), compare(make(1), make(1))]).toEqual([["equivalent"], ["equivalent"]]);
    expect([compare(make(0), make(1)), compare(make(1), make(0))]).toEqual([["different-code"], ["different-code"]]);
  });

  test.each<[string, ClassSpec, ClassSpec]>([
    [
      "the order of attributes and of thrown classes",
      onMethod((pool) => ({ Exceptions: classList(pool, "a.C", "a.D"), Signature: text(pool, "()V") })),
      onMethod((pool) => ({ Signature: text(pool, "()V"), Exceptions: classList(pool, "a.D", "a.C") })),
    ],
    ["a row for another class's inner class", { inner: [["a.C$D", "a.C", "D"]] }, {}],
    ["debug information", onClass(() => ({ SourceDebugExtension: [1], Deprecated: [] })), onClass(() => ({}))],
  ])("%s does not count", (_, one, other) => {
    expect([compare(one, other), compare(other, one)]).toEqual([["equivalent"], ["equivalent"]]);
  });

  test.each<[string, ClassSpec]>([
    ["opcode", onMethod(() => codeOf([0xfe, RETURN]))],
    ["is too short", onMethod(() => codeOf([NOP, GOTO, 0]))],
    ["is too short", onMethod(() => ({ AnnotationDefault: [0x5b, 0, 9] }))],
  ])("a malformed class is refused with the word %j, and the next pair is compared afresh", (message, spec) => {
    expect(() => compare(spec, spec)).toThrow(message);
    expect(compare({ methods: ["run"] }, { methods: ["run"] })).toEqual(["equivalent"]);
  });
});
