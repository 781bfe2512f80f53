import { resolve } from "node:path";
import { Model } from "./analysis/model.js";
import { scannedStores } from "./analysis/to-result/scan-result.js";
import { ClassclashError } from "./base/errors.js";
import { Run, type RunOptions } from "./base/run.js";
import type { InputOptions } from "./loaders/inputs.js";
import { chooseTree } from "./policy/config/choose-tree.js";
import { withConfig, type ConfigOptions } from "./policy/config/config.js";
import { printable } from "./report/printable.js";
import { describeNotice } from "./report/wording/notices.js";
import type { Notice } from "./result/index.js";
import { Workspace } from "./sources/workspace.js";

/** What to read: common to `scan`, `which` and `explain`. */
export interface SourceOptions extends InputOptions, ConfigOptions, RunOptions {
  /** Where relative paths start. Default: the process's working directory. */
  cwd?: string;
  /** The Java release that the application runs on. Default: the JDK's. */
  release?: number;
  /** Fail where the JVM would skip a missing or broken classpath element. */
  strict?: boolean;
}

const SKIPPED_ELEMENT = new Set<Notice["kind"]>([
  "missing-element",
  "unreadable-element",
  "bad-manifest",
  "moved-booter-jar",
]);
const MAX_NOTICES_IN_ERROR = 10;

/** Opens and indexes the inputs, gives them to `use`, and closes every file whatever happens. */
export async function withModel<T>(given: SourceOptions, use: (model: Model) => Promise<T>): Promise<T> {
  given.signal?.throwIfAborted();
  const options = withConfig(given);
  const { release } = options;
  if (release !== undefined && !(Number.isInteger(release) && release >= 1)) {
    throw new ClassclashError("usage", `release must be a whole number such as 17; found ${release}`);
  }
  const workspace = new Workspace(resolve(options.cwd ?? "."), new Run(options));
  try {
    const tree = await chooseTree(options, workspace);
    const model = await Model.build(tree, release ?? tree.jdk?.release);
    checkInputs(model, options);
    const result = await use(model);
    workspace.pool.verifyOpenFiles();
    return result;
  } finally {
    workspace.close();
  }
}

function checkInputs(model: Model, { strict, allowEmpty }: SourceOptions): void {
  const skipped = model.workspace.notices.filter(({ kind }) => SKIPPED_ELEMENT.has(kind));
  const causes = skipped.slice(0, MAX_NOTICES_IN_ERROR).map((notice) => `\n  ${printable(describeNotice(notice))}`);
  if (skipped.length > causes.length) causes.push(`\n  and ${skipped.length - causes.length} more`);
  const hasContent = scannedStores(model).some(
    (store) => model.classes.contentsOf(store).names.length > 0 || store.kind === "jar",
  );
  const isOnlyManifests =
    skipped.length > 0 && scannedStores(model).every((store) => model.classes.contentsOf(store).names.length === 0);
  if (!allowEmpty && (!hasContent || isOnlyManifests))
    throw new ClassclashError("usage", `nothing to scan: no classes were found${causes.join("")}`);
  if (strict && skipped.length > 0)
    throw new ClassclashError("input", `a strict scan allows no missing or broken element:${causes.join("")}`);
}
