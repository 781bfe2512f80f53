import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { scan } from "../../../src/index.js";
import { project, writeFiles } from "../../support/project.js";
import { pathsOf } from "../../support/scanning.js";
import { jar } from "../../support/zip-builder.js";
import { SPRING_BOOT_WEB, springBootClasspath } from "../support/corpora.js";
import { xml } from "../support/maven.js";
import { dependency, QUICK_MAVEN } from "./support.js";

beforeAll(() => void vi.stubEnv("MAVEN_OPTS", QUICK_MAVEN.MAVEN_OPTS));
afterAll(() => void vi.unstubAllEnvs());

const GROUP = `classclash-test-${process.pid}`;
const pom = (artifactId, fields) =>
  xml({ project: xml({ modelVersion: "4.0.0", groupId: GROUP, artifactId, version: "1", ...fields }) });

test("the classpath is the one that Maven builds, in its order", async () => {
  const cwd = project({
    "pom.xml": pom("web", { dependencies: SPRING_BOOT_WEB.map((one) => dependency(one)).join("") }),
  });
  const result = await scan({ cwd, maven: true, jdk: false, quick: true });
  expect(pathsOf(result)).toEqual(springBootClasspath());
});

test("a jar that was never downloaded is fetched, though its module needs a sibling that was never installed", async () => {
  const cwd = project();
  // In place of Central, so that nothing about these made-up artifacts is asked of it.
  const repositories = xml({ repository: xml({ id: "central", url: pathToFileURL(join(cwd, "remote")) }) });
  const dependencies = dependency(`${GROUP}:sibling:1`) + dependency(`${GROUP}:fresh:1`);
  writeFiles(cwd, {
    "pom.xml": pom("parent", { packaging: "pom", modules: "<module>sibling</module><module>app</module>" }),
    "sibling/pom.xml": pom("sibling"),
    "app/pom.xml": pom("app", { repositories, dependencies }),
    [`remote/${GROUP}/fresh/1/fresh-1.pom`]: pom("fresh"),
    [`remote/${GROUP}/fresh/1/fresh-1.jar`]: jar({ "p.A": {} }),
  });
  const [fetched] = pathsOf(await scan({ cwd, maven: true, jdk: false }));
  expect(fetched).toMatch(new RegExp(`/${GROUP}/fresh/1/fresh-1.jar$`));
  onTestFinished(() => rmSync(join(fetched, "../../.."), { recursive: true }));
  expect(["target", "app/target"].filter((folder) => existsSync(join(cwd, folder)))).toEqual([]);
});

test("Maven's failure is shown in its own words", async () => {
  const cwd = project({ "pom.xml": pom("bad", { dependencies: dependency("junit:junit") }) });
  await expect(scan({ cwd, maven: true, jdk: false })).rejects.toMatchObject({
    code: "maven",
    message: expect.stringMatching(
      /^mvn failed with exit code 1:\n\[ERROR\].*version' for junit:junit:jar is missing/s,
    ),
  });
});
