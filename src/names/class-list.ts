import { ClassclashError } from "../base/errors.js";
import { compileClassPattern } from "./patterns.js";

/** A list of class patterns from a configuration file. A class brings its nested classes along. */
export function compileClassList(patterns: string[]): (binaryName: string) => boolean {
  const tests = patterns.flatMap((pattern) => {
    // Each of these would match nothing, and nobody would notice.
    if (/[!;,/\\\s^]|\.$/.test(pattern)) {
      const forms = "a.b.C, a.b.C*, a.b.* or a.b.**";
      throw new ClassclashError("usage", `bad class pattern "${pattern}": expected one of the forms ${forms}`);
    }
    return (pattern.endsWith("*") ? [pattern] : [pattern, `${pattern}$*`]).map(compileClassPattern);
  });
  return (binaryName) => tests.some((matches) => matches(binaryName));
}
