import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { scan } from "../../src/index.js";
import { project } from "./project.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** Scans files written for this test, with no JDK. By default the inputs are the files, in the order given. */
export function scanFiles(files, options = {}) {
  const inputs = options.classpath || options.classpathFile ? [] : Object.keys(files);
  return scan({ cwd: project(files), jdk: false, inputs, ...options });
}

/** Runs the built command. */
export function classclash(args, { cwd, input, env } = {}) {
  const environment = { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, ...env };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    input,
    env: environment,
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  return { status, stdout, stderr };
}

/** The command, its output and its exit code, for a snapshot. */
export function transcript(args, options) {
  const { status, stdout, stderr } = classclash(args, options);
  return `$ classclash ${args.join(" ")}\n${stdout}${stderr}[exit ${status}]`;
}

/** The path of the source whose copy of a duplicate wins. */
export function winnerOf(result, binaryName, loader) {
  const duplicate = result.duplicates.find(
    (one) => one.binaryName === binaryName && (loader === undefined || one.loader === loader),
  );
  return duplicate && result.sources[duplicate.copies.find(({ wins }) => wins).source].path;
}

/** The paths of the scanned sources, the JDK aside. */
export const pathsOf = (result) => result.sources.filter(({ kind }) => kind !== "jdk").map(({ path }) => path);
