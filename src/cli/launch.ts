#!/usr/bin/env node
// dist/cli.js. It runs the command from the code that V8 compiled during the build, which spares a small scan a sixth of its time.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

const require = createRequire(import.meta.url);
// Importing it would load all that it offers, such as streams.
const { readFileSync, statSync } = require("node:fs") as typeof import("node:fs");
const COMMAND = fileURLToPath(new URL("command.cjs", import.meta.url));

/** V8 checks only its version and flags, and another build of the same version could crash on the code. */
export function codeCacheFile(): string {
  return `${COMMAND}.${process.version}-${statSync(process.execPath).size}.cache`;
}

function cachedCode(): Buffer | undefined {
  try {
    return readFileSync(codeCacheFile());
  } catch {
    return undefined;
  }
}

export const command = new Script(`(function (require, __filename) {${readFileSync(COMMAND, "utf8")}\n})`, {
  // The cache keeps this name, and may be installed elsewhere.
  filename: "classclash/dist/command.cjs",
  cachedData: cachedCode(),
});
(command.runInThisContext() as (load: typeof require, file: string) => void)(require, COMMAND);
