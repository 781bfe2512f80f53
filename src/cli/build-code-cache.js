// Runs at build time, with the arguments of a scan. It keeps the code that V8 compiled for that scan, for launch.ts.
import { writeFileSync } from "node:fs";
import v8 from "node:v8";

// V8 would refuse the code if its flags had changed since the start.
v8.setFlagsFromString = () => undefined;
const { codeCacheFile, command } = await import("../../dist/cli.js");
process.once("exit", () => writeFileSync(codeCacheFile(), command.createCachedData()));
