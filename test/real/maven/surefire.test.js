import { copyFileSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { scan } from "../../../src/index.js";
import { project, temporaryDirectory, writeFiles } from "../../support/project.js";
import { classclash, winnerOf } from "../../support/scanning.js";
import { mvn } from "../support/maven.js";
import { dependency, plugin, singleModule } from "./support.js";

const JUNIT = dependency("junit:junit:4.10", { scope: "test" });

/** Runs `mvn -X test`, which keeps Surefire's files. */
function afterTestRun(files) {
  const cwd = temporaryDirectory();
  beforeAll(() => void mvn(["-X", "test"], writeFiles(cwd, files)));
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));
  return cwd;
}

async function expectJUnitsHamcrest(cwd, input) {
  const result = await scan({ cwd, inputs: [input], jdk: false });
  // Surefire 2's own jars, which are on the same classpath, share a few classes too.
  const duplicates = result.duplicates.filter(({ binaryName }) => !binaryName.startsWith("org.apache.maven.surefire."));
  expect(duplicates).toHaveLength(21);
  expect(basename(winnerOf(result, "org.hamcrest.internal.SelfDescribingValue"))).toBe("junit-4.10.jar");
  expect(result.notices).toEqual([]);
}

describe.each(["2.22.2", "3.5.2"])("what Surefire %s leaves", (version) => {
  const surefire = plugin("maven-surefire-plugin", version);

  describe("of a classpath", () => {
    const cwd = afterTestRun(singleModule({ dependencies: [JUNIT], plugins: surefire }));

    test.each([
      "target/surefire/surefirebooter*.jar",
      "target/surefire/surefire*tmp",
      "target/surefire",
      "target/surefire-reports/TEST-shop.CartTest.xml",
      "target/surefire-reports",
    ])("%s gives junit 4.10's 21 duplicates", (input) => expectJUnitsHamcrest(cwd, input));

    const isRelative = version.startsWith("3");
    test(`a copied booter jar ${isRelative ? "is said to have been moved" : "still works"}`, () => {
      const booter = readdirSync(join(cwd, "target/surefire")).find((name) => name.endsWith(".jar"));
      // Deeper than the original: above the root, ".." stays at the root, and the entries would be found.
      const elsewhere = join(project({ "a/b/c/d/": "" }), "a/b/c/d");
      copyFileSync(join(cwd, "target/surefire", booter), join(elsewhere, booter));
      expect(classclash([booter, "--no-jdk"], { cwd: elsewhere })).toMatchObject(
        isRelative
          ? { status: 2, stderr: expect.stringContaining(`${booter} seems to have been moved`) }
          : { status: 0, stdout: expect.stringContaining("share 21 identical classes") },
      );
    });
  });

  describe("of a module path", () => {
    const cwd = afterTestRun({
      ...singleModule({
        dependencies: [dependency("org.slf4j:slf4j-api:1.7.36"), JUNIT],
        plugins: plugin("maven-compiler-plugin", "3.13.0") + surefire,
        release: 11,
      }),
      "src/main/java/module-info.java": "module shop { requires org.slf4j; }",
    });

    test.each(["target/surefire/surefireargs*", "target/surefire", "target/surefire-reports"])(
      "%s has the tests in their module, and passes as the tests did",
      async (input) => {
        await expectJUnitsHamcrest(cwd, input);
        const { sources, summary } = await scan({ cwd, inputs: [input] });
        const modules = sources.filter(({ loader }) => loader === "app/modules").map(({ path }) => basename(path));
        expect(modules).toEqual(["test-classes", "classes", "slf4j-api-1.7.36.jar"]);
        expect(summary.passed).toBe(true);
      },
    );
  });
});
