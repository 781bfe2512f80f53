import { join } from "node:path";
import { expect, test } from "vitest";
import { defaultJdkHome } from "../../src/sources/jdk/find-jdk.js";
import { jdkImage } from "../support/image-builder.js";
import { project } from "../support/project.js";
import { scanFiles } from "../support/scanning.js";
import { jar } from "../support/zip-builder.js";

const library = { "lib.jar": jar({ "javax.x.Old": { methods: ["go"] }, "javax.x.Extra": {} }) };
const kinds = ({ conflicts }) => conflicts.map(({ kind, severity, names }) => `${kind} ${severity} ${names}`).sort();

test("a module owns its packages, even for a class that it lacks", async () => {
  const files = {
    ...library,
    "jdk/lib/modules": jdkImage({ "javax.x.Old": {} }),
    "jdk/release": 'JAVA_VERSION="21.0.2"\r\n',
  };
  const result = await scanFiles(files, { inputs: ["lib.jar"], jdk: "jdk" });
  expect(kinds(result)).toEqual(["classes info javax.x.Old", "owned-package info javax.x.Extra"]);
  expect(result).toMatchObject({ jdk: { home: "jdk", version: "21.0.2" }, release: 21, unchecked: [] });
});

test("Java 8's rt.jar hides only the classes that it has", async () => {
  const rt = jar({ "java.lang.Object": { superName: null }, "javax.x.Old": {} });
  const files = { ...library, "jdk/jre/lib/rt.jar": rt, "jdk/release": 'JAVA_VERSION="1.8.0_402"\n' };
  const result = await scanFiles(files, { inputs: ["lib.jar"], jdk: "jdk" });
  expect([kinds(result), result.release, result.summary.jars]).toEqual([["classes info javax.x.Old"], 8, 1]);
});

test("a JDK that was named must be one", async () => {
  await expect(scanFiles(library, { jdk: "." })).rejects.toThrow(". is not a JDK");
  await expect(
    scanFiles({ ...library, "j/lib/modules": "x".repeat(99) }, { inputs: ["lib.jar"], jdk: "j" }),
  ).rejects.toThrow("not a JDK image");
});

test("JAVA_HOME comes before the java on PATH, whose links are followed", () => {
  const root = project({ "jdk/bin/java": "", "bin/java": { link: "../jdk/bin/java" } });
  const PATH = join(root, "bin");
  expect([{ JAVA_HOME: "home", PATH }, { PATH }, {}].map(defaultJdkHome)).toEqual([
    "home",
    join(root, "jdk"),
    undefined,
  ]);
});
