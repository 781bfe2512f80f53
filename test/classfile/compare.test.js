import fc from "fast-check";
import { expect, test } from "vitest";
import { ACC, caller, classFile, INTERFACE } from "../support/class-builder.js";
import { scanFiles } from "../support/scanning.js";
import { zip } from "../support/zip-builder.js";

async function compare(winner, hidden, options, overrides) {
  const jarOf = (spec) => zip([["a/B.class", Buffer.isBuffer(spec) ? spec : classFile("a.B", spec), overrides]]);
  const { duplicates, notices, conflicts } = await scanFiles(
    { "1.jar": jarOf(winner), "2.jar": jarOf(hidden) },
    options,
  );
  const changes = duplicates[0].differences.flatMap((difference) =>
    difference.changes.map((change) => [change.kind, change.winner, change.hidden]),
  );
  return { comparison: duplicates[0].comparison, changes, notices, severity: conflicts[0].severity };
}

const says = (text) => caller(["ldc", text], ["invokestatic", "a.C", "print", "(Ljava/lang/String;)V"]);

test("debug information, member order and pool layout make an equivalent, harmless copy", async () => {
  const winner = { methods: ["a", ...says("x").methods], sourceFile: "B.java" };
  const hidden = { methods: [...says("x").methods, "a"], padding: 300 };
  expect(await compare(winner, hidden)).toMatchObject({ comparison: "equivalent", changes: [], severity: "harmless" });
});

test("any layout of the same class is equivalent, and any other constant is not", async () => {
  const property = fc.asyncProperty(
    fc.nat(400),
    fc.integer({ min: 1, max: 400 }),
    fc.boolean(),
    async (padding, more, isSame) => {
      const { comparison } = await compare(
        { ...says("x"), padding },
        { ...says(isSame ? "x" : "y"), padding: padding + more },
      );
      expect(comparison).toBe(isSame ? "equivalent" : "different-code");
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 30 });
});

test("other code names the method", async () => {
  expect((await compare(says("x"), says("y"))).changes).toEqual([["code", "public void run()", "public void run()"]]);
});

test("a private member or another class version is code, not API", async () => {
  expect(await compare({}, { fields: [{ name: "n", access: ACC.PRIVATE }], version: 55 })).toMatchObject({
    comparison: "different-code",
    changes: [
      ["code", null, "private int n"],
      ["version", "compiled for Java 8", "compiled for Java 11"],
    ],
  });
});

test("members and supertypes that differ are written as Java", async () => {
  const hidden = {
    access: ACC.PUBLIC | ACC.FINAL,
    superName: "a.Base",
    interfaces: ["a.I"],
    fields: [{ name: "names", descriptor: "[Ljava/lang/String;", access: ACC.PROTECTED | ACC.STATIC }],
    methods: [
      { name: "<init>", descriptor: "(JLa/C;)V" },
      { name: "go", access: ACC.STATIC },
    ],
  };
  expect(await compare({ methods: ["go"] }, hidden)).toMatchObject({
    comparison: "different-api",
    changes: [
      ["class", "public class B", "public final class B"],
      ["supertype", "extends java.lang.Object", "extends a.Base"],
      ["supertype", null, "implements a.I"],
      ["field", null, "protected static String[] names"],
      ["method", null, "public B(long, a.C)"],
      ["method", "public void go()", "static void go()"],
    ],
  });
  const { changes } = await compare({ access: INTERFACE, methods: ["go"] }, { access: INTERFACE });
  expect(changes).toEqual([["method", "public default void go()", null]]);
});

test("equal size and CRC are not taken for identical bytes, and --quick says that it took them", async () => {
  expect((await compare(says("x"), says("y"), {}, { crc: 7 })).comparison).toBe("different-code");
  expect((await compare(says("x"), says("y"), { quick: true }, { crc: 7 })).comparison).toBe("same-checksum");
  expect((await compare(says("x"), says("y"), { quick: true })).comparison).toBe("different-bytes");
});

test("a class newer than any we know is read", async () => {
  expect((await compare({ version: 300 }, { version: 300, padding: 1 })).comparison).toBe("equivalent");
});

test("a malformed copy is compared by its bytes, with a notice", async () => {
  expect(await compare({}, classFile("a.B").subarray(0, 20))).toMatchObject({
    comparison: "different-bytes",
    notices: [{ kind: "malformed-class", path: "2.jar!/a/B.class", detail: expect.stringContaining("truncated") }],
  });
});
