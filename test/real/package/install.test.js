import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../support/java.js";
import { env, expectInstallWorks, freshRepository } from "./support.js";

test("on a fresh clone the README's first command shows a conflict, and the packed package installs", () => {
  const cwd = freshRepository();
  expect(
    run("sh", ["-c", "npm install && npm run example"], { cwd, env: { ...env, npm_config_prefer_offline: "true" } })
      .stdout,
  ).toContain("BREAKS");
  expect(run("git", ["status", "--porcelain"], { cwd }).stdout).toBe("");
  const tarball = run("npm", ["pack", "--silent", "--ignore-scripts"], { cwd, env }).stdout.trim().split("\n").at(-1);
  expectInstallWorks(join(cwd, tarball));
});
