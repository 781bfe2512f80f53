import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  abbreviateClassName,
  classNames,
  compileClassPatterns,
  convertClassName,
  isLegalClassName,
  packageName,
  parseClassName,
} from "../../src/index.js";
import { isAbbreviationOf } from "../../src/names/abbreviate.js";
import { classFile } from "../support/class-builder.js";

const part = fc.stringMatching(/^[A-Zé_$][a-z0-9$]{0,6}$/);
const binaryName = fc.array(part, { minLength: 1, maxLength: 5 }).map((parts) => parts.join("."));

describe("spellings", () => {
  test.each([
    ["a.b.C$D", "a.b.C$D", 0],
    [" a/b/C$D ", "a.b.C$D", 0],
    ["a/b/C$D.class", "a.b.C$D", 0],
    ["a\\b\\C.class", "a.b.C", 0],
    ["La/b/C$D;", "a.b.C$D", 0],
    ["[[La.b.C$D;", "a.b.C$D", 2],
    ["a.b.C.D [ ]", "a.b.C.D", 1],
    ["java:/a/b/C", "a.b.C", 0],
    ["a.C$$Lambda$1/1175962212", "a.C", 0],
    ["a.C$$Lambda/0x00007f2a4c000a00", "a.C", 0],
    ["Foo$$anonfun$1", "Foo$$anonfun$1", 0],
    ["I", "I", 0],
  ])("%s", (spelling, name, dimensions) => {
    expect(parseClassName(spelling)).toEqual({ name, dimensions, primitive: false });
  });

  test("primitives", () => {
    expect(parseClassName("[[I")).toEqual({ name: "int", dimensions: 2, primitive: true });
    expect(["binary", "descriptor", "source"].map((form) => convertClassName("int[][]", form))).toEqual([
      "[[I",
      "[[I",
      "int[][]",
    ]);
    expect(convertClassName("void", "descriptor")).toBe("V");
    expect(() => convertClassName("int", "file")).toThrow("no class file");
  });

  test.each([
    "",
    "a..B",
    ".A",
    "a.B;",
    "[",
    "[Q",
    "[V",
    "void[]",
    "[La.B",
    "[I[]",
    `int${"[]".repeat(256)}`,
    "é".repeat(32_768),
  ])("illegal name %#", (spelling) => {
    expect(isLegalClassName(spelling)).toBe(false);
    expect(() => parseClassName(spelling)).toThrow("is not a class name");
  });

  test("the limits themselves are legal", () => {
    expect([`int${"[]".repeat(255)}`, "x".repeat(65_535)].map(isLegalClassName)).toEqual([true, true]);
  });

  test("every form converts back to the same name", () => {
    const forms = fc.constantFrom("binary", "internal", "descriptor", "source");
    fc.assert(
      fc.property(binaryName, fc.nat(3), forms, (name, dimensions, form) => {
        expect(parseClassName(convertClassName(name + "[]".repeat(dimensions), form))).toEqual({
          name,
          dimensions,
          primitive: false,
        });
      }),
      { seed: 1 },
    );
  });

  test("packages", () => {
    expect(["a.b.C$D", "C", "[La/b/C;", "int"].map(packageName)).toEqual(["a.b", "", "a.b", "java.lang"]);
  });
});

describe("names from class files", () => {
  const files = {
    "a.b.C": {},
    "a.b.C$D": { inner: [["a.b.C$D", "a.b.C", "D"]] },
    "a.b.C$Top": {},
    "a.b.C$1Thing": { inner: [["a.b.C$1Thing", null, "Thing"]], enclosing: "a.b.C" },
    "a.b.C$1": { inner: [["a.b.C$1"]], enclosing: "a.b.C" },
    "a.b.C$1$E": { inner: [["a.b.C$1$E", "a.b.C$1", "E"]] },
    "a.b.X$Y$Z": {
      inner: [
        ["a.b.X$Y$Z", "a.b.X$Y", "Z"],
        ["a.b.X$Y", "a.b.X", "Y"],
      ],
    },
    "a.b.Loop$": { inner: [["a.b.Loop$", "a.b.Loop$", "Loop"]] },
  };
  const read = (name) => files[name] && classFile(name, files[name]);

  test.each([
    ["a.b.C", "a.b.C", "C", "C"],
    ["a.b.C$D", "a.b.C.D", "D", "C.D"],
    ["a.b.C$Top", "a.b.C$Top", "C$Top", "C$Top"],
    ["a.b.C$1Thing", null, "Thing", null],
    ["a.b.C$1", null, "", null],
    ["a.b.C$1$E", null, "E", null],
    ["a.b.X$Y$Z", "a.b.X.Y.Z", "Z", "X.Y.Z"],
    ["a.b.Loop$", null, "Loop", null],
    ["[La.b.C$D;", "a.b.C.D[]", "D[]", "C.D[]"],
    ["[La.b.C$1;", null, "[]", null],
    ["[[I", "int[][]", "int[][]", "int[][]"],
    ["void", "void", "void", "void"],
  ])("%s", (name, canonicalName, simpleName, shortName) => {
    expect(classNames(name, read)).toEqual({ binaryName: name, canonicalName, simpleName, shortName });
  });

  test("a missing or malformed file is a typed error", () => {
    expect(() => classNames("a.Gone", read)).toThrow("no class file was supplied for a.Gone");
    expect(() => classNames("a.B", () => Buffer.from("text"))).toThrow(/^a\.B: not a class file/);
  });
});

describe("abbreviation", () => {
  test.each([
    ["java.lang.String", 5, "j.l.String"],
    ["java.lang.String", 15, "j.lang.String"],
    ["java.lang.String", 30, "java.lang.String"],
    ["org.apache.commons.lang3.ClassUtils", 18, "o.a.c.l.ClassUtils"],
  ])("%s at %i", (name, width, expected) => {
    expect(abbreviateClassName(name, width)).toBe(expected);
  });

  test("it fits if it can, and a look-up recognises it", () => {
    fc.assert(
      fc.property(binaryName, fc.nat(40), (name, width) => {
        const short = abbreviateClassName(name, width);
        expect(short.length).toBeLessThanOrEqual(Math.max(width, abbreviateClassName(name, 0).length));
        expect(isAbbreviationOf(short, name)).toBe(true);
      }),
      { seed: 2 },
    );
  });
});

describe("patterns", () => {
  const names = ["a.b.C", "a.b.C$D", "a.b.c.E", "a.bc.F", "G"];
  test.each([
    ["!a.b.*", ["a.b.c.E", "a.bc.F", "G"]],
    ["!a.b.**", ["a.bc.F", "G"]],
    ["a.b.**;!*", ["a.b.C", "a.b.C$D", "a.b.c.E"]],
    ["a.b.C*; !*", ["a.b.C", "a.b.C$D"]],
    ["!a.b.C;a.b.*;!**", ["a.b.C$D"]],
    ["a.b.C", names],
    ["", names],
  ])("%s", (patterns, kept) => {
    expect(names.filter(compileClassPatterns(patterns))).toEqual(kept);
  });

  test.each(["a.*.C", "!", "a.***"])("%s is refused", (patterns) => {
    expect(() => compileClassPatterns(patterns)).toThrow("bad class pattern");
  });
});
