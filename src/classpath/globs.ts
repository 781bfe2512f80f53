import type { PlatformPath } from "node:path";
import { compareText } from "../base/collections.js";
import { lazyRequire } from "../base/lazy-require.js";

export function looksLikeGlob(input: string): boolean {
  return /[*?[{]/.test(input.replace(/^\\\\\?\\/, ""));
}

/** Globs always use "/", and take "\" as an escape. */
export function toGlob(input: string, paths: PlatformPath): string {
  return paths.sep === "\\" ? input.replaceAll("\\", "/") : input;
}

/** The matching files, sorted as a shell would. Links to folders are not entered under `**`: they may loop. */
export function expandGlob(glob: string, cwd: string): string[] {
  const fastGlob = lazyRequire("fast-glob") as typeof import("fast-glob");
  const options = { cwd, onlyFiles: false, followSymbolicLinks: !glob.includes("**"), suppressErrors: true };
  return fastGlob.sync(glob, options).sort(compareText);
}
