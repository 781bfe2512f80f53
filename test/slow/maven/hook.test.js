import { join } from "node:path";
import { expect, test } from "vitest";
import { edit, hookSuite, LOGGING_CONFLICT, writeSingleModule } from "../../real/maven/hook-suite.js";
import { dependency, LOCAL_INSTALL_LINES } from "../../real/maven/support.js";
import { mvn } from "../../real/support/maven.js";
import { writeFiles } from "../../support/project.js";
import { jar } from "../../support/zip-builder.js";

/** Linux takes no argument over 128 KiB. The conflict comes after all these. */
function writeLongClasspath(directory) {
  const folder = join(directory, ...Array.from({ length: 7 }, () => "x".repeat(200)));
  const names = Array.from({ length: 100 }, (_, number) => `lib${number}`);
  writeFiles(folder, Object.fromEntries(names.map((name) => [`${name}.jar`, jar({ [`${name}.A`]: {} })])));
  expect(folder.length * names.length).toBeGreaterThan(128 * 1024);
  const systemPathOf = (name) => ({ scope: "system", systemPath: join(folder, `${name}.jar`) });
  writeSingleModule(
    directory,
    names.map((name) => dependency(`padding:${name}:1`, systemPathOf(name))),
  );
}

const installed = hookSuite([{ name: "a classpath over 128 KiB", write: writeLongClasspath, module: ".", flags: [] }]);

test("the hook runs from the project's node_modules, and a property skips it", () => {
  writeSingleModule(installed);
  edit(join(installed, "pom.xml"), (pom) => pom.replace(/<executable>.*<\/commandlineArgs>/s, LOCAL_INSTALL_LINES));
  const build = (...flags) => mvn([...flags, "process-test-classes"], installed, { check: false });
  expect(build()).toMatchObject({ status: 1, stdout: expect.stringContaining(LOGGING_CONFLICT) });
  expect(build("-Dclassclash.skip")).toMatchObject({ status: 0 });
});
