import { lookUp } from "./analysis/lookup/look-up.js";
import { withContext } from "./analysis/to-result/scan-result.js";
import { ClassclashError } from "./base/errors.js";
import type { WhichResult } from "./result/index.js";
import { withModel, type SourceOptions } from "./session.js";

export type WhichOptions = SourceOptions;

/** Where one class, in any spelling, or one resource comes from. Returns what `which --format json` prints. */
export async function which(name: string, options: WhichOptions): Promise<WhichResult> {
  if (name.trim() === "") throw new ClassclashError("usage", "which needs the name of a class or resource");
  return withModel(options, (model) => Promise.resolve(withContext(model, { query: name, ...lookUp(model, name) })));
}
