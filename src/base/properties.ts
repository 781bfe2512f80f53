import { lazyRequire } from "./lazy-require.js";

/** A Java properties file. A later key replaces an earlier one. */
export function parseProperties(text: string): Map<string, string> {
  const { parseLines } = lazyRequire("dot-properties") as typeof import("dot-properties");
  const pairs = parseLines(text).filter((line) => Array.isArray(line));
  return new Map(pairs.map(([key = "", value = ""]) => [key, value]));
}
