import { posix, win32 } from "node:path";
import { expect, test } from "vitest";
import { tokeniseArgfile } from "../../src/classpath/argfile.js";
import { parseJavaCommand } from "../../src/classpath/java-command.js";

const parse = (line, environment = {}, files = {}) =>
  parseJavaCommand(line.split(" "), {
    paths: posix,
    environment: new Map(Object.entries(environment)),
    readArgfile: (file) => files[file].split(" "),
  });

test.each([
  ["-cp a:b Main", {}, ["a", "b"]],
  ["-classpath a --class-path=b Main -cp c", {}, ["b"]],
  ["-cp a -Djava.class.path=b Main", {}, ["b"]],
  ["--add-opens a/b=c -cp a Main", {}, ["a"]],
  ["-jar -Xmx1g app.jar -cp b", { CLASSPATH: "c" }, ["app.jar"]],
  ["Main", {}, [""]],
  ["Main", { CLASSPATH: "c:d" }, ["c", "d"]],
  ["Main", { CLASSPATH: "c", JDK_JAVA_OPTIONS: '-cp "d e"' }, ["d e"]],
  ["-cp a Main", { JDK_JAVA_OPTIONS: "-cp d", JAVA_TOOL_OPTIONS: "-Djava.class.path=e" }, ["a"]],
  ["-cp a Main", { _JAVA_OPTIONS: "-Djava.class.path=e" }, ["e"]],
  ["-p mods -m a/b.Main -cp c", {}, []],
])("java %s with %o has the classpath %j", (line, environment, classpath) => {
  expect(parse(line, environment).launch.classpath).toEqual(classpath);
});

test("argument files are expanded up to the main class only", () => {
  const command = parse("-cp @path @rest @never-read", {}, { path: "a:b", rest: "-Dx=1=2 Main @first" });
  expect(command).toMatchObject({
    launch: { classpath: ["a", "b"] },
    mainClass: "Main",
    programArguments: ["@first", "@never-read"],
  });
  expect(command.properties.get("x")).toBe("1=2");
  expect(parse("-cp @@a Main").launch.classpath).toEqual(["@a"]);
  expect(parse("--disable-@files -cp @a Main").launch.classpath).toEqual(["@a"]);
});

test("module options are collected", () => {
  const { launch } = parse("-p x --module-path=a:b --add-modules c,d --patch-module e=f:g --module=e/p.Main");
  expect(launch.modules).toEqual({
    path: ["a", "b"],
    roots: ["e", "c", "d"],
    patches: [{ module: "e", path: ["f", "g"] }],
  });
});

test("options that are not applied are named without their values", () => {
  const { launch } = parse("-javaagent:a.jar=key=1 -Xbootclasspath/a:b -Djava.endorsed.dirs= --limit-modules c Main");
  expect(launch.unappliedOptions).toEqual(["-javaagent", "-Xbootclasspath/a", "--limit-modules"]);
});

test.each([
  ["Surefire", String.raw`--class-path "C:\\Jo Doe\\a.jar;\\\\host\\b.jar"`],
  ["Gradle", String.raw`-cp "C:\\Jo Doe\\a.jar;\\\\host\\b.jar"` + "\r\n"],
  ["IntelliJ", `-classpath\r\n${String.raw`C:\Jo" "Doe\a.jar;\\host\b.jar`}\r\n`],
])("Windows paths as %s writes them", (_, text) => {
  const { launch } = parseJavaCommand(tokeniseArgfile(text), { paths: win32 });
  expect(launch.classpath).toEqual([String.raw`C:\Jo Doe\a.jar`, String.raw`\\host\b.jar`]);
});
