import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { scan } from "../../src/index.js";
import { classes } from "../support/class-builder.js";
import { project, writeFiles } from "../support/project.js";
import { pathsOf, winnerOf } from "../support/scanning.js";
import { jar, manifest, zip } from "../support/zip-builder.js";

const JARS = { "a.jar": jar({ "p.A": {} }), "b c.jar": jar({ "p.A": {} }) };

/** `filesIn` gets the project's folder, because builds write absolute paths. */
function scanLeftovers(inputs, filesIn) {
  const cwd = project(JARS);
  return scan({ cwd: writeFiles(cwd, filesIn(cwd)), inputs, jdk: false });
}

const report = (properties, output = "") =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<testsuite name="t">\n<properties>\n${Object.entries(properties)
    .map(([name, value]) => `<property name="${name}" value="${value}"/>\n`)
    .join("")}</properties>\n<system-out>${output}</system-out></testsuite>`;
const reportOf = (classpath, output) => report({ "surefire.test.class.path": classpath }, output);
const carrier = (classPath) => zip(manifest({ "Class-Path": classPath }));

describe("an argument file", () => {
  test.each(["@args", "surefireargs-20260101_3", "gradle-worker-classpath123txt", "idea_arg_file42"])(
    "is recognised as %s",
    async (input) => {
      const result = await scanLeftovers([input], () => ({ [input.replace("@", "")]: '-cp\nb" "c.jar:a.jar\n' }));
      expect(winnerOf(result, "p.A", "app")).toBe("b c.jar");
    },
  );

  test.each([
    ["a byte-order mark", (text) => `\uFEFF${text}`],
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ])("with %s reads like a clean one", async (_, save) => {
    const result = await scanLeftovers(["@args"], () => ({ args: save('-cp\n\n"b c.jar:\\\n a.jar"\n') }));
    expect(pathsOf(result)).toEqual(["b c.jar", "a.jar"]);
  });

  test.each([
    ["@gone", "cannot read gone: no such file"],
    ["@", "@ must be followed by"],
    ["@a.jar", "a.jar is not text"],
    ["@options", "options has no -cp, -jar or --module-path"],
    ["@list", "use --classpath-file"],
  ])("%s is refused", async (input, message) => {
    const scanning = scanLeftovers([input], () => ({ options: "-Xmx1g", list: "a.jar:b.jar" }));
    await expect(scanning).rejects.toThrow(message);
  });

  test("names what it could not find or apply", async () => {
    const result = await scanLeftovers(["@args"], () => ({ args: "-javaagent:x.jar -cp a.jar:gone.jar" }));
    expect(result.notices).toMatchObject([
      { kind: "unmodelled-configuration", path: "args", detail: expect.stringContaining("-javaagent") },
      { kind: "missing-element", path: "gone.jar", via: "args" },
    ]);
  });
});

describe("Surefire's files", () => {
  test("a provider file is read in numeric order, and the file of system properties adds nothing", async () => {
    const result = await scanLeftovers(["surefire*tmp"], (cwd) => {
      const elements = [...Array.from({ length: 9 }, () => "target/classes"), "b c.jar", "a.jar"];
      const lines = elements.map((element, number) => `classPathUrl.${number}=${cwd}/${element}`);
      return { surefire1tmp: lines.sort().join("\n"), surefire_02tmp: "basedir=x" };
    });
    expect(pathsOf(result)).toEqual(["b c.jar", "a.jar"]);
    expect(result.notices).toEqual([]);
  });

  test("a provider file of a modular run is refused, because it lacks the modules", async () => {
    const scanning = scanLeftovers(["surefire1tmp"], (cwd) => ({
      surefire1tmp: `classPathUrl.0=${cwd}/target/test-classes`,
      "target/classes/module-info.class": "",
    }));
    await expect(scanning).rejects.toThrow("is from a run on the module path");
  });

  test("equal reports are one scan, whatever the tests printed", async () => {
    const result = await scanLeftovers(["target/surefire-reports/"], (cwd) => ({
      "target/surefire-reports/TEST-a.xml": reportOf(`${cwd}/b c.jar:${cwd}/a.jar:`),
      "target/surefire-reports/TEST-b.xml": reportOf(`${cwd}/b c.jar:${cwd}/a.jar:`, "\u0001<".repeat(200_000)),
    }));
    expect(result.loaders.map(({ id }) => id)).toEqual(["jdk", "app"]);
    expect(pathsOf(result)).toEqual(["b c.jar", "a.jar"]);
  });

  test("the reports of a reactor are a loader for each module", async () => {
    const result = await scanLeftovers(["*/target/surefire-reports"], (cwd) => ({
      "one/target/surefire-reports/TEST-a.xml": reportOf(`${cwd}/b c.jar:${cwd}/a.jar:`),
      "two/target/surefire-reports/TEST-a.xml": reportOf(`${cwd}/a.jar:${cwd}/b c.jar:`),
    }));
    expect([winnerOf(result, "p.A", "one"), winnerOf(result, "p.A", "two")]).toEqual(["b c.jar", "a.jar"]);
  });

  test("a report from Windows is split at its own separator", async () => {
    const properties = { "surefire.test.class.path": "C:\\a.jar;C:\\b.jar;", "path.separator": ";" };
    const scanning = scanLeftovers(["TEST-a.xml"], () => ({ "TEST-a.xml": report(properties) }));
    await expect(scanning).rejects.toThrow(/skipped C:\\a.jar: it does not exist.*\n.*skipped C:\\b.jar/);
  });

  test("the booter jars of several forks are one scan", async () => {
    const booter = carrier("../../b%20c.jar ../../a.jar");
    const result = await scanLeftovers(["target/surefire"], (cwd) => ({
      "target/surefire/surefirebooter-1_3.jar": booter,
      "target/surefire/surefirebooter-1_6.jar": booter,
      "target/surefire/surefire-1_1tmp": `classPathUrl.0=${cwd}/a.jar`,
    }));
    expect(result.duplicates).toHaveLength(1);
    expect(winnerOf(result, "p.A", "app")).toBe("b c.jar");
  });

  test.each([
    ["TEST-a.xml", { "TEST-a.xml": report({ "java.class.path": "a.jar" }) }, "TEST-a.xml records no test classpath"],
    ["surefire-reports", { "surefire-reports/TEST-a.xml": report({}) }, "surefire-reports records no test classpath"],
    ["TEST-a.xml", { "TEST-a.xml": "<testsuite>\n<properties" }, "TEST-a.xml:2: malformed XML"],
    ["target/surefire", {}, "Surefire deletes it after a run"],
  ])("%s is refused with its cause", async (input, files, message) => {
    await expect(scanLeftovers([input], () => files)).rejects.toThrow(message);
  });

  test("a folder that is only called surefire is a pile of jars", async () => {
    const result = await scanLeftovers(["surefire"], () => ({ "surefire/x.jar": JARS["a.jar"] }));
    expect(pathsOf(result)).toEqual(["surefire/x.jar"]);
  });
});

test("exec-maven-plugin's temporary jar gives its classpath and is not itself reported", async () => {
  const result = await scanLeftovers(["maven-exec123.jar"], (cwd) => {
    const urls = ["target/test-classes", "target/classes/", "b c.jar"].map((one) => pathToFileURL(`${cwd}/${one}`));
    return { "maven-exec123.jar": carrier(urls.join(" ")), ...classes({ "p.A": {} }, "target/classes/") };
  });
  expect(pathsOf(result)).toEqual(["target/classes", "b c.jar"]);
  expect(result.notices).toEqual([]);
});
