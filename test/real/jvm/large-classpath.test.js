import { delimiter } from "node:path";
import { expect, test } from "vitest";
import { confirm } from "../support/confirm.js";
import { sparkClasspath, springBootClasspath } from "../support/corpora.js";
import { JDK } from "../support/java.js";
import { classclash } from "../../support/scanning.js";

const scanned = (classpath, ...flags) =>
  classclash(["--classpath-file", "-", "--jdk", JDK.home, ...flags], { input: classpath.join(delimiter) });

test("a real JVM confirms every breakage that we predict on Spark with Hadoop and Hive", async () => {
  const classpath = sparkClasspath();
  const { breakages } = JSON.parse(scanned(classpath, "--format", "json").stdout);
  const answers = await confirm(classpath, breakages);
  const refuted = answers.filter(({ confirmed }) => !confirmed);
  console.log(
    `${classpath.length} jars: ${answers.length - refuted.length} breakages confirmed, ${refuted.length} refuted`,
  );
  expect(
    refuted.map(
      ({ breakage, seen }) =>
        `${breakage.error} ${breakage.caller} -> ${breakage.member?.java ?? breakage.target}: ${seen}`,
    ),
  ).toEqual([]);
  expect(answers.length).toBeGreaterThan(1000);
});

test("a stock Spring Boot web project's test classpath passes, on one screen", () => {
  const { status, stdout } = scanned(springBootClasspath());
  expect(status).toBe(0);
  expect(stdout.split("\n").length).toBeLessThanOrEqual(24);
  expect(stdout).toMatch(/\d\d jars, \d\d,\d{3} classes/);
});
