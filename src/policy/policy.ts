import { compileClassPatterns } from "../names/patterns.js";
import type { FailOn, ScanResult } from "../result/index.js";
import { asClassName, hideNames } from "./hide.js";
import { checkFailOn, DEFAULT_FAIL_ON, withVerdict } from "./verdict.js";

export interface PolicyOptions {
  /** The least severity that makes `summary.passed` false. Default: `different`. */
  failOn?: FailOn;
  /** Class patterns, as in `com.acme.**;!*`: only the classes that they keep are reported. */
  filter?: string;
}

/** Checks the options now, so that a mistake in them shows before a long scan. */
export function compilePolicy(options: PolicyOptions): (result: ScanResult) => ScanResult {
  const failOn = checkFailOn(options.failOn ?? DEFAULT_FAIL_ON);
  const keeps = options.filter === undefined ? undefined : compileClassPatterns(options.filter);
  return (result) => {
    const filtered = keeps
      ? hideNames(result, "filter", (name, conflict) => !keeps(asClassName(name, conflict)))
      : result;
    return withVerdict(filtered, failOn);
  };
}
