import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { tokeniseArgfile } from "../../../src/classpath/argfile.js";
import { ARGFILE_CASES } from "../../support/argfile-cases.js";
import { project, writeFiles } from "../../support/project.js";
import { compile, java, JDKS } from "../support/java.js";

const ECHO = `public class Echo {
  public static void main(String[] args) { for (String arg : args) { System.out.print(arg); System.out.print('\\0'); } }
}`;
let echo;
beforeAll(() => void (echo = compile({ "Echo.java": ECHO })));

describe.each(JDKS)("java $release", (jdk) => {
  function launcher() {
    const cwd = project(echo);
    return (text) =>
      java(["@args"], { jdk, cwd: writeFiles(cwd, { args: `Echo\n${text}` }) })
        .stdout.split("\0")
        .slice(0, -1);
  }

  test.each(ARGFILE_CASES)("%s", (_, text, args) => expect(launcher()(text)).toEqual(args));

  test("splits random text as we do", () => {
    const launch = launcher();
    const text = fc.string({ unit: fc.constantFrom(..."abnt  \t\f\n\r\"\"''\\\\#@"), maxLength: 300, size: "max" });
    const agrees = (one) => void expect(tokeniseArgfile(one)).toEqual(launch(one));
    fc.assert(fc.property(text, agrees), { seed: jdk.release, numRuns: 60 });
  });
});
