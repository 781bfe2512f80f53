import { posix, win32 } from "node:path";
import { expect, test } from "vitest";
import { resolveClassPathUrl } from "../../src/classpath/class-path-url.js";
import { parseClasspathFile, splitClasspath } from "../../src/classpath/classpath-text.js";
import { looksLikeGlob, toGlob } from "../../src/classpath/globs.js";
import { coordinatesFromPath } from "../../src/sources/coordinates.js";

test.each([
  ["one line", "a.jar:/x/b.jar\n"],
  ["one path a line", "a.jar\n\n  /x/b.jar  \n"],
  ["semicolons", "a.jar;/x/b.jar;"],
  ["quoted whole", '"a.jar:/x/b.jar"'],
  ["quoted each", "'a.jar':\"/x/b.jar\""],
  ["a flag in front", "-cp a.jar:/x/b.jar"],
  ["an assignment", 'export CLASSPATH="a.jar:/x/b.jar"'],
  ["Maven's property file", "classpath=a.jar:/x/b.jar"],
  ["comments", "# jars\na.jar\n/x/b.jar"],
  [
    "Maven's log",
    "WARNING: x\nnoise\n[\u001b[1;34mINFO\u001b[m] Dependencies classpath:\na.jar:/x/b.jar\n[INFO] ---\nmore noise",
  ],
])("a classpath file: %s", (_, text) => {
  expect(parseClasspathFile(text)).toEqual(["a.jar", "/x/b.jar"]);
});

test("a classpath file with drive letters, UNC paths and spaces", () => {
  const elements = ["C:\\Program Files\\a.jar", "d:/b.jar", "\\\\host\\share\\c.jar", "\\\\?\\E:\\d.jar"];
  expect(parseClasspathFile(elements.join(";"))).toEqual(elements);
});

test("-cp keeps empty elements, and splits at the platform's separator", () => {
  expect(splitClasspath("a;b::c", posix)).toEqual(["a;b", "", "c"]);
  expect(splitClasspath('C:\\a.jar;;"D:\\x;y\\b.jar";\\\\host\\c.jar', win32)).toEqual([
    "C:\\a.jar",
    "",
    "D:\\x;y\\b.jar",
    "\\\\host\\c.jar",
  ]);
});

test.each([
  ["lib/a%20b+c.jar", "C:\\app\\lib\\a b+c.jar"],
  ["..\\a.jar", "C:\\a.jar"],
  ["file:/D:/x/a.jar", "D:\\x\\a.jar"],
  ["file:///D:/x/a.jar", "D:\\x\\a.jar"],
  ["/D:/x/a.jar", "D:\\x\\a.jar"],
  ["file://host/share/a.jar", "\\\\host\\share\\a.jar"],
  ["file:////host/share/a.jar", "\\\\host\\share\\a.jar"],
])("Class-Path %s on Windows", (url, file) => {
  expect(resolveClassPathUrl(url, "C:\\app\\main.jar", win32)).toEqual({ kind: "file", file, isDirectory: false });
});

test("Class-Path beside a jar on a share, and URLs that are not followed", () => {
  expect(resolveClassPathUrl("lib/", "\\\\host\\share\\main.jar", win32)).toEqual({
    kind: "file",
    file: "\\\\host\\share\\lib",
    isDirectory: true,
  });
  const kinds = ["https://example.invalid/a.jar", "file://host/a.jar", "a%zz.jar", "C:/a.jar"].map(
    (url) => resolveClassPathUrl(url, "/m.jar", posix).kind,
  );
  expect(kinds).toEqual(["ignored", "ignored", "ignored", "malformed"]);
});

test("globs and repository paths on Windows", () => {
  expect([toGlob("C:\\lib\\*.jar", win32), toGlob("a\\*.jar", posix)]).toEqual(["C:/lib/*.jar", "a\\*.jar"]);
  expect(looksLikeGlob("\\\\?\\C:\\a.jar")).toBe(false);
  expect(coordinatesFromPath("C:\\repository\\me\\.m2\\repository\\org\\acme\\lib\\3\\lib-3.jar")).toBe(
    "org.acme:lib:3",
  );
});
