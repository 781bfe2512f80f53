import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, truncateSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { project } from "../support/project.js";
import { classclash, ROOT } from "../support/scanning.js";

const EXAMPLE = ["--classpath-file", "fixtures/example/classpath.txt", "--no-jdk", "--no-config", "--format", "json"];
const CACHE = readdirSync(join(ROOT, "dist")).find((name) => name.endsWith(".cache")) ?? "no cache was built";

/** Scans the example with a copy of the command in another folder, and says whether V8 took the cache. */
function launch(change: (cache: string) => void, nodeFlags: string[] = []) {
  const home = project({ "package.json": JSON.stringify({ type: "module", version: "0" }) });
  for (const name of ["cli.js", "command.cjs", CACHE]) cpSync(join(ROOT, "dist", name), join(home, "dist", name));
  change(join(home, "dist", CACHE));
  const cli = join(home, "dist/cli.js");
  const probe = `import { command } from "${pathToFileURL(cli).href}"; console.error(command.cachedDataRejected);`;
  const script = join(project({ "probe.mjs": probe }), "probe.mjs");
  const { stdout, stderr } = spawnSync(process.execPath, [...nodeFlags, script, ...EXAMPLE], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect(stdout).toBe(classclash(EXAMPLE, { cwd: ROOT }).stdout);
  expect(stdout).toContain("NoSuchMethodError");
  return { false: "used", true: "refused", undefined: "absent" }[stderr.trim()];
}

test("the command starts from the build's code cache, wherever it is installed", () => {
  expect(launch(() => undefined)).toBe("used");
});

test("the report is the same if the cache is missing, cut short, or made for other flags", () => {
  expect(launch(unlinkSync)).toBe("absent");
  expect(launch((cache) => truncateSync(cache, 100_000))).toBe("refused");
  expect(launch(() => undefined, ["--no-opt"])).toBe("refused");
});
