import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { tokeniseArgfile, tokeniseOptionVariable } from "../../src/classpath/argfile.js";
import { ClassclashError, scan } from "../../src/index.js";
import { ARGFILE_CASES } from "../support/argfile-cases.js";
import { project, writeFiles } from "../support/project.js";
import { jar } from "../support/zip-builder.js";

describe("an argument file", () => {
  test.each(ARGFILE_CASES)("%s", (_, text, args) => expect(tokeniseArgfile(text)).toEqual(args));

  test("gives back any arguments that were quoted and escaped", () => {
    const quote = (arg) => `"${arg.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"\n`;
    const args = fc.array(fc.string({ unit: fc.constantFrom(..."a \t\n\r\"'\\#@é") }));
    const roundTrips = (list) => void expect(tokeniseArgfile(list.map(quote).join(""))).toEqual(list);
    fc.assert(fc.property(args, roundTrips), { seed: 5, numRuns: 500 });
  });

  test("may hold one argument of many megabytes", () => {
    const classpath = "C:\\a b.jar;".repeat(500_000);
    expect(tokeniseArgfile(`-cp "${classpath.replaceAll("\\", "\\\\")}"`)).toEqual(["-cp", classpath]);
  });

  test("gives a result or a typed error, however it is damaged", async () => {
    const cwd = project({ "a.jar": jar({ "p.A": {} }), "b c.jar": jar({ "p.A": {} }), "m.jar": jar({ "q.B": {} }) });
    const seed = Buffer.from(
      `# tests\n-p m.jar --add-modules=m --patch-module m="a.jar"\n-cp "a.jar:\\\n  b c.jar" -Dx='y' -jar a.jar Main\n`,
    );
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from(`"'\\#\n @=:*-`)));
    const edit = fc.tuple(fc.nat(seed.length), fc.nat(8), fc.array(byte, { maxLength: 3 }));
    const outcomes = new Set();
    const survives = async (edits) => {
      const bytes = [...seed];
      for (const [position, removed, added] of edits) bytes.splice(position, removed, ...added);
      writeFiles(cwd, { args: Buffer.from(bytes) });
      const outcome = await scan({ cwd, inputs: ["@args"], jdk: false }).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(ClassclashError);
      outcomes.add(outcome.code ?? "result");
    };
    await fc.assert(fc.asyncProperty(fc.array(edit, { maxLength: 6 }), survives), { seed: 5, numRuns: 400 });
    expect([...outcomes]).toEqual(expect.arrayContaining(["result", "input"]));
  });
});

test("an option variable has quotes, but no escapes or comments", () => {
  expect(tokeniseOptionVariable(` -cp "a b":'c\\n'\t#x ""`)).toEqual(["-cp", "a b:c\\n", "#x", ""]);
});
