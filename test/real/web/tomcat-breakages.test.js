import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scan } from "../../../src/index.js";
import { writeFiles } from "../../support/project.js";
import { zip } from "../../support/zip-builder.js";
import { compile } from "../support/java.js";
import { artifacts } from "../support/maven.js";
import { probeWebApp, runClass, under } from "../support/probe.js";
import { WITH_JDK } from "./agreement.js";
import { following, splitClass } from "./split-class.js";
import { tomcatBase } from "./tomcat-server.js";

const VERSION = "9.0.98";
const scanWar = (base, name) => scan({ cwd: base, inputs: [`webapps/${name}.war`], server: ".", ...WITH_JDK });

test("a class in both the server and the application breaks as we say, and each piece of advice cures it", async () => {
  const { serverJars, application } = splitClass();
  const files = { ...probeWebApp("javax"), ...application };
  const { base, start } = await tomcatBase(VERSION, { ...under("lib/", serverJars), "webapps/broken.war": zip(files) });
  const result = await scanWar(base, "broken");
  const [{ advice }] = result.conflicts;
  expect(advice).toMatchObject([
    { kind: "remove", provided: true },
    { kind: "configure", setting: "parent-first", file: "META-INF/context.xml" },
  ]);
  for (const one of advice) writeFiles(base, { [`webapps/${one.kind}.war`]: zip(following(one, result, files)) });

  const server = await start("broken");
  // The violation comes last: it can stop the server's loader from ever loading the class.
  const errorsIn = async (name) => ({
    "app.Casts": (await runClass(server, `/${name}`, "app.Casts")).error,
    "app.Passes": (await runClass(server, `/${name}`, "app.Passes")).error,
  });
  for (const { kind } of advice) {
    expect(await errorsIn(kind)).toEqual({ "app.Casts": "", "app.Passes": "" });
    expect((await scanWar(base, kind)).breakages).toEqual([]);
  }
  const thrown = await errorsIn("broken");
  expect(thrown).toEqual({ "app.Casts": "java.lang.ClassCastException", "app.Passes": "java.lang.LinkageError" });
  expect(Object.fromEntries(result.breakages.map(({ caller, error }) => [caller, `java.lang.${error}`]))).toEqual(
    thrown,
  );
});

test("jsr311-api beside javax.ws.rs-api breaks in one order of WEB-INF/lib and not in the other", async () => {
  const [old, current] = artifacts("javax.ws.rs:jsr311-api:1.1.1", "javax.ws.rs:javax.ws.rs-api:2.1.1");
  const source = `package app;
    public class Rest { public static void run() { new javax.ws.rs.core.Application().getProperties(); } }`;
  const caller = compile({ "app/Rest.java": source }, { classpath: [current], flags: ["--release", "8"] });
  const jars = [
    ["WEB-INF/lib/jsr311-api-1.1.1.jar", readFileSync(old)],
    ["WEB-INF/lib/javax.ws.rs-api-2.1.1.jar", readFileSync(current)],
  ];
  const own = { ...probeWebApp("javax"), ...under("WEB-INF/classes/", caller) };
  // The same two names with their contents swapped: whichever name Tomcat lists first, one of them breaks.
  const [straight, swapped] = [jars, jars.map(([name], position) => [name, jars[1 - position][1]])];
  const files = { ...own, ...Object.fromEntries(straight) };
  const { base, start } = await tomcatBase(VERSION, {
    "webapps/straight.war": zip(files),
    "webapps/swapped.war": zip({ ...own, ...Object.fromEntries(swapped) }),
    // Two directories may list the same names in different orders; two packed WARs do not.
    "conf/context.xml": '<Context unpackWAR="false"/>',
  });
  const results = [await scanWar(base, "straight"), await scanWar(base, "swapped")];
  for (const { breakages } of results) {
    const predicted = breakages.filter((one) => one.caller === "app.Rest");
    expect(predicted).toMatchObject([
      { error: "NoSuchMethodError", member: { name: "getProperties" }, certain: false },
    ]);
  }
  const [advice] = results[0].conflicts[0].advice;
  expect(advice.sources.map((id) => results[0].sources[id].path)).toEqual([expect.stringContaining("jsr311-api")]);
  writeFiles(base, { "webapps/cured.war": zip(following(advice, results[0], files)) });

  const server = await start("cured");
  const errorIn = async (name) => (await runClass(server, `/${name}`, "app.Rest")).error;
  expect([await errorIn("straight"), await errorIn("swapped")].sort()).toEqual(["", "java.lang.NoSuchMethodError"]);
  expect(await errorIn("cured")).toBe("");
});
