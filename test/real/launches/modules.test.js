import { rmSync } from "node:fs";
import { basename } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { scan } from "../../../src/index.js";
import { project, temporaryDirectory, writeFiles } from "../../support/project.js";
import { winnerOf } from "../../support/scanning.js";
import { manifest, zip } from "../../support/zip-builder.js";
import { compile, java, JDKS } from "../support/java.js";

/** Prints where each module outside the JDK is, then where each class named comes from. */
const PROBE = `package probe;
public class Probe {
  public static void main(String[] names) {
    for (var module : ModuleLayer.boot().configuration().modules()) {
      var location = module.reference().location().get();
      if (location.getScheme().equals("file")) System.out.println("module " + location.getPath());
    }
    for (String name : names) {
      try {
        System.out.println(name + " " + Class.forName(name).getProtectionDomain().getCodeSource().getLocation());
      } catch (ClassNotFoundException e) {
        System.out.println(name + " missing");
      }
    }
  }
}`;

const MODULES = {
  probe: ["module probe { requires needed; requires static optional; uses needed.Service; }", { Probe: PROBE }],
  needed: ["module needed { exports needed; }", { Service: "public interface Service {}" }],
  optional: ["module optional {}", { A: "class A {}" }],
  provider: [
    "module provider { requires needed; provides needed.Service with provider.A; }",
    { A: "public class A implements needed.Service {}" },
  ],
  charsets: [
    "module charsets { provides java.nio.charset.spi.CharsetProvider with charsets.A; }",
    {
      A: `public class A extends java.nio.charset.spi.CharsetProvider {
        public java.util.Iterator<java.nio.charset.Charset> charsets() { return null; }
        public java.nio.charset.Charset charsetForName(String name) { return null; } }`,
    },
  ],
  unused: ["module unused {}", { A: "class A {}" }],
};

let files;
beforeAll(() => {
  const sources = Object.entries(MODULES).flatMap(([name, [descriptor, types]]) => [
    [`${name}/module-info.java`, descriptor],
    ...Object.entries(types).map(([type, text]) => [
      `${name}/${name}/${type}.java`,
      text.startsWith("package") ? text : `package ${name}; ${text}`,
    ]),
  ]);
  const cwd = writeFiles(temporaryDirectory(), Object.fromEntries(sources));
  const built = compile({}, { flags: ["--module-source-path", cwd, "--module", Object.keys(MODULES).join()] });
  rmSync(cwd, { recursive: true });
  const below = (tree, folder, to = "") =>
    Object.fromEntries(
      Object.entries(tree).flatMap(([path, bytes]) =>
        path.startsWith(folder) ? [[to + path.slice(folder.length), bytes]] : [],
      ),
    );
  const plain = compile({
    "needed/Service.java": "package needed; public interface Service { int PATCHED = 1; }",
    "needed/Extra.java": "package needed; public class Extra {}",
    "one/A.java": "package one; class A {}",
    "two/A.java": "package two; class A {}",
  });
  const { "module-info.class": descriptor, ...unusedClasses } = below(built, "unused/");
  files = {
    ...Object.fromEntries(Object.keys(MODULES).map((name) => [`mods/${name}.jar`, zip(below(built, `${name}/`))])),
    ...below(built, "needed/", "exploded/"),
    "auto/my_lib-1.0-SNAPSHOT.jar": zip(below(plain, "one/", "one/")),
    "auto/x.jar": zip({ ...manifest({ "Automatic-Module-Name": "named" }), ...below(plain, "two/", "two/") }),
    "versioned.jar": zip({
      ...manifest({ "Multi-Release": "true" }),
      "META-INF/versions/9/module-info.class": descriptor,
      ...unusedClasses,
    }),
    "extra.jar": zip(below(plain, "needed/", "needed/")),
    "twice/a.jar": zip(below(built, "unused/")),
    "twice/b.jar": zip(below(built, "unused/")),
  };
});

describe.each(JDKS)("on java $release", (jdk) => {
  function launch(options, ...names) {
    const cwd = project({ ...files, args: `${options} -m probe/probe.Probe` });
    const { stdout, stderr } = java(["@args", ...names], { jdk, cwd, check: false });
    const said = (key) => [...stdout.matchAll(new RegExp(`^${key} (.*)`, "gm"))].map(([, path]) => basename(path));
    return { said, output: stdout + stderr, scanning: scan({ cwd, inputs: ["@args"], jdk: jdk.home }) };
  }

  test.each([
    "-p mods:auto:missing.jar",
    "-p mods:auto --add-modules my.lib,optional",
    "-p auto:mods --add-modules named",
    "-p exploded:versioned.jar:mods:auto --add-modules ALL-MODULE-PATH",
  ])("%s resolves the modules that we name", async (options) => {
    const { said, scanning } = launch(options);
    const { sources, summary } = await scanning;
    const ours = sources.filter(({ loader }) => loader === "app/modules").map(({ path }) => basename(path));
    expect(ours.sort()).toEqual(said("module").sort());
    expect(summary.passed).toBe(true);
  });

  test("a split package stops the JVM, but only if both modules are resolved", async () => {
    const [idle, split] = [launch("-p mods:extra.jar"), launch("-p mods:extra.jar --add-modules extra")];
    expect(idle.said("module")).toContain("needed.jar");
    expect((await idle.scanning).conflicts).toEqual([]);
    expect(split.output).toContain("Error occurred during initialization of boot layer");
    expect((await split.scanning).conflicts).toMatchObject([{ kind: "split-package", severity: "breaking" }]);
  });

  test("a module hides its package on the classpath", async () => {
    const { said, scanning } = launch("-cp extra.jar -p mods", "needed.Service", "needed.Extra");
    const result = await scanning;
    expect([basename(winnerOf(result, "needed.Service"))]).toEqual(said("needed.Service"));
    expect(said("needed.Extra")).toEqual(["missing"]);
    expect(result.conflicts.find(({ kind }) => kind === "owned-package").names).toEqual(["needed.Extra"]);
  });

  test("a patch comes before its module, and is no split", async () => {
    const { said, scanning } = launch("-p mods --patch-module needed=extra.jar", "needed.Service");
    const result = await scanning;
    expect([winnerOf(result, "needed.Service")]).toEqual(said("needed.Service"));
    expect(result.conflicts.map(({ kind }) => kind)).toEqual(["classes"]);
  });

  test("two modules of one name in a directory stop the JVM", async () => {
    const { output, scanning } = launch("-p mods:twice");
    expect(output).toContain("Two versions of module unused");
    await expect(scanning).rejects.toThrow("are both the module unused");
  });
});
