import type { ScanResult } from "../../result/index.js";
import { PLAIN } from "../text/lines.js";
import { textReport } from "../text/scan.js";

export function htmlReport(result: ScanResult): string {
  const text = textReport(result, PLAIN).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<!doctype html><meta charset="utf-8"><title>classclash</title><pre>${text}</pre>\n`;
}
