import { explainErrors } from "./analysis/explain/explain-errors.js";
import { withContext } from "./analysis/to-result/scan-result.js";
import { ClassclashError } from "./base/errors.js";
import { parseTrace } from "./names/trace.js";
import type { ExplainResult } from "./result/index.js";
import { withModel, type SourceOptions } from "./session.js";

export type ExplainOptions = SourceOptions;

/** From a stack trace, or a whole log, to causes and fixes. Returns what `explain --format json` prints. */
export async function explain(log: string, options: ExplainOptions): Promise<ExplainResult> {
  if (log.trim() === "") throw new ClassclashError("usage", "explain needs a stack trace or log, and was given none");
  const errors = parseTrace(log);
  return withModel(options, async (model) => withContext(model, await explainErrors(model, errors)));
}
