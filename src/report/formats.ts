import type { Place } from "../policy/places.js";
import type { Conflict, ScanResult } from "../result/index.js";
import { jsonReport } from "./json.js";
import type { TextOptions } from "./text/lines.js";
import { textReport } from "./text/scan.js";

export interface ReportOptions extends TextOptions {
  /** Ours, for formats that name their tool. */
  version: string;
  /** The directory that relative source paths start in. */
  cwd: string;
  placeOf: (conflict: Conflict) => Place;
}

export type Reporter = (result: ScanResult, options: ReportOptions) => string;

/** Each `--format`. A reporter that most runs do not need is loaded on demand. */
export const FORMATS = {
  text: () => Promise.resolve(textReport),
  json: () => Promise.resolve(jsonReport),
  html: async () => (await import("./html/index.js")).htmlReport,
  sarif: async () => (await import("./sarif.js")).sarifReport,
  junit: async () => (await import("./junit.js")).junitReport,
  markdown: async () => (await import("./markdown.js")).markdownReport,
} satisfies Record<string, () => Promise<Reporter>>;

export type Format = keyof typeof FORMATS;
