import { compileClassPatterns } from "../names/patterns.js";
import type { Conflict, FailOn, ScanResult } from "../result/index.js";
import { Baseline, type BaselineOptions, type ScanContext } from "./baseline/baseline.js";
import type { FileSettings } from "./config/config.js";
import { asClassName, hideNames } from "./hide.js";
import { applyIgnoreRules } from "./ignore.js";
import { checkFailOn, DEFAULT_FAIL_ON, withVerdict } from "./verdict.js";

export interface PolicyOptions extends BaselineOptions {
  /** The least severity that makes `summary.passed` false. Default: `different`. */
  failOn?: FailOn;
  /** Class patterns, as in `com.acme.**;!*`: only the classes that they keep are reported. */
  filter?: string;
}

/** Checks the options now, so that a mistake in them shows before a long scan. */
export function compilePolicy(
  options: PolicyOptions & ScanContext & FileSettings,
): (result: ScanResult) => Promise<ScanResult> {
  const failOn = checkFailOn(options.failOn ?? DEFAULT_FAIL_ON);
  const keeps = options.filter === undefined ? undefined : compileClassPatterns(options.filter);
  const isShown = (name: string, conflict: Conflict): boolean => keeps?.(asClassName(name, conflict)) ?? true;
  const baseline = Baseline.open(options);
  return async (result) => {
    if (options.ignore) result = applyIgnoreRules(result, options.ignore);
    // The baseline sees what the filter hides, or it would take those entries for stale.
    if (baseline) result = await baseline.apply(result, isShown);
    if (keeps) result = hideNames(result, "filter", (name, conflict) => !isShown(name, conflict));
    return withVerdict(result, failOn);
  };
}
