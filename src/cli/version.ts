import { lazyRequire } from "../base/lazy-require.js";

/** Relative to dist/, where this code runs. */
export function packageVersion(): string {
  return (lazyRequire("../package.json") as { version: string }).version;
}
