import type { PlatformPath } from "node:path";
import { withoutColour } from "../base/colour.js";

/** Splits a `-cp` value as `java` does on this platform. An empty element stays: it means the current directory. */
export function splitClasspath(classpath: string, paths: PlatformPath): string[] {
  if (paths.delimiter === ":") return classpath.split(":");
  // Windows lets quotes protect a ";" in a path.
  const elements = [""];
  for (const [position, piece] of classpath.split('"').entries()) {
    const [first = "", ...others] = position % 2 === 1 ? [piece] : piece.split(";");
    elements.push((elements.pop() ?? "") + first, ...others);
  }
  return elements;
}

const LOG_LINE = /^(\[(INFO|WARN|WARNING|ERROR|DEBUG)\]|Download(ing|ed)\b.*:\s|Progress \(|WARNING: |Picked up )/;
const CLASSPATH_HEADING = /^\[INFO\] Dependencies classpath:/;
const LEAD_IN = /^(?:(?:export |set )?classpath=|(?:-cp|-classpath|--class-path)[ =]\s*)/i;

/**
 * The elements in a classpath file as people make it: on one line or one a line, separated by ":" or ";", quoted,
 * or pasted with Maven's log around it. Blank lines and stray separators are not elements.
 */
export function parseClasspathFile(text: string): string[] {
  const lines = withoutColour(text)
    .split("\n")
    .map((line) => line.trim());
  // Under Maven's heading stands the classpath; any other output around it is no path.
  const headed = lines.flatMap((line, number) => (CLASSPATH_HEADING.test(line) ? [linesAfter(lines, number)] : []));
  return (headed.length > 0 ? headed.flat() : lines)
    .filter((line) => !LOG_LINE.test(line) && !line.startsWith("#"))
    .flatMap((line) => splitLine(line.replace(LEAD_IN, "")));
}

function linesAfter(lines: string[], heading: number): string[] {
  const end = lines.findIndex((line, number) => number > heading && LOG_LINE.test(line));
  return lines.slice(heading + 1, end < 0 ? undefined : end);
}

function splitLine(line: string): string[] {
  // A colon after a drive letter is no separator. On Unix "a:/b.jar" would be two elements, but nobody names a jar "a".
  const elements = line.match(/\s*["']?(?:(?:\\\\\?\\)?[a-z]:(?=[\\/]))?[^:;]*/gi) ?? [];
  return elements
    .map((element) =>
      element
        .trim()
        .replace(/^["']+|["']+$/g, "")
        .trim(),
    )
    .filter((element) => element !== "");
}
