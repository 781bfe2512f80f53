import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createHash } from "node:crypto";
import { delimiter, join } from "node:path";
import { project, writeFiles } from "../../support/project.js";
import { ROOT } from "../../support/scanning.js";
import { compile, java } from "./java.js";
import { CACHE } from "./maven.js";

/** A directory that holds the compiled program fixtures/oracle/NAME.java. */
export function oracle(name) {
  const source = readFileSync(join(ROOT, "fixtures/oracle", `${name}.java`), "utf8");
  const directory = join(CACHE, `oracle-${createHash("sha256").update(source).digest("hex").slice(0, 16)}`);
  if (existsSync(directory)) return directory;
  const draft = writeFiles(
    `${directory}.${process.pid}`,
    compile({ [`${name}.java`]: source }, { flags: ["-source", "17", "-target", "17"] }),
  );
  if (!existsSync(directory)) renameSync(draft, directory);
  rmSync(draft, { recursive: true, force: true });
  return directory;
}

/** Calls each `{ main, classpath }`'s static `run()` in a loader of its own. `error` is null if it ran clean. */
export function runAll(programs, { cwd, jdk } = {}) {
  const list = join(project(), "programs.txt");
  writeFileSync(list, programs.map(({ main, classpath }) => `${main}\t${classpath.join(delimiter)}\n`).join(""));
  const outcomes = java(["-cp", oracle("Runner"), "Runner", list], { cwd, jdk })
    .stdout.split("\f")
    .slice(0, -1);
  return outcomes.map((trace) => ({ error: trace === "ok" ? null : /^(?:\w+\.)+(\w+)/.exec(trace)[1], trace }));
}

/** The classpath after following a piece of advice. */
export function follow(advice, result) {
  const paths = result.sources.filter(({ kind }) => kind !== "jdk").map(({ path }) => path);
  const pathOf = (id) => result.sources[id].path;
  if (advice.kind === "remove") return paths.filter((path) => !advice.sources.map(pathOf).includes(path));
  if (advice.kind !== "reorder") throw new Error(`cannot follow advice of kind ${advice.kind}`);
  const others = paths.filter((path) => path !== pathOf(advice.first));
  return others.toSpliced(others.indexOf(pathOf(advice.before)), 0, pathOf(advice.first));
}
