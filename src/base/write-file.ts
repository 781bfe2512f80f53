import {
  chmodSync,
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { causeOf, ClassclashError } from "./errors.js";

/** Writes beside the file and renames, so that Ctrl-C or a full disk leaves the previous content whole. */
export function writeFileAtomically(path: string, content: string): void {
  let temporary: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or pipe cannot be replaced, and has no previous content to keep.
    if (existing && !existing.isFile()) {
      writeFileSync(path, content);
      return;
    }
    const target = existing ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    const candidate = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    const descriptor = openSync(candidate, "w");
    temporary = candidate;
    try {
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    if (existing) chmodSync(temporary, existing.mode);
    renameSync(temporary, target);
  } catch (error) {
    if (temporary !== undefined) rmSync(temporary, { force: true });
    throw new ClassclashError("output", `cannot write ${path}: ${causeOf(error)}`);
  }
}
