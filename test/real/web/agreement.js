import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { JDK } from "../support/java.js";

/** The duplicate that a loader sees. One that it shares with its parent is reported for the parent. */
export function duplicateSeenBy(result, loader, name) {
  const own = result.duplicates.find((one) => one.binaryName === name && one.loader === loader);
  const { parent } = result.loaders.find(({ id }) => id === loader);
  return own ?? (parent === null ? undefined : duplicateSeenBy(result, parent, name));
}

/**
 * Compares a scan with the probe's answers for planted classes, and returns how many predictions were certain.
 * Where the scan sees no duplicate, the class must come from the application itself.
 */
export function expectAgreement(result, loader, answers) {
  const rows = Object.entries(answers).map(([name, { error, origin, codeSource }]) => {
    const duplicate = duplicateSeenBy(result, loader, name);
    const copies = duplicate?.copies.filter(({ wins }) => wins || !duplicate.certain);
    const allowed =
      copies?.map(({ source }) => result.sources[source]) ?? result.sources.filter((one) => one.loader === loader);
    // A class that nobody planted is known by its code source.
    const isReal = ({ path, kind }) =>
      origin
        ? path.endsWith(origin)
        : kind === "jdk"
          ? !codeSource.startsWith("file:")
          : codeSource.endsWith(path.split("/").at(-1));
    const agrees = !error && allowed.some(isReal);
    const predicted = duplicate ? allowed.map(({ path }) => path).join() : "no duplicate";
    return {
      agrees,
      certain: duplicate?.certain,
      text: `${loader} ${name}: ${error || origin || codeSource}, not ${predicted}`,
    };
  });
  expect(rows.filter(({ agrees }) => !agrees).map(({ text }) => text)).toEqual([]);
  return rows.filter(({ certain }) => certain).length;
}

/** A new class name in every package of a server's jars, down to a depth that its rules could tell apart. */
export function namesInPackagesOf(folder, depth) {
  const jars = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".jar"));
  const packages = jars.flatMap((name) =>
    [
      ...readFileSync(join(folder, name), "latin1").matchAll(
        /\b((?:org|javax|jakarta)(?:\/[a-z][a-z\d]*)+)\/[A-Z]\w*\.class/g,
      ),
    ].map(([, path]) => path.split("/").slice(0, depth).join(".")),
  );
  // These jars are signed, so no other jar may add to their packages.
  const open = packages.map((name) => name.replace(/^org\.eclipse\.jdt\..*/, "org.eclipse.jdt.other"));
  return [...new Set(open)].sort().map((name) => `${name}.Planted`);
}

export const WITH_JDK = { jdk: JDK.home };
