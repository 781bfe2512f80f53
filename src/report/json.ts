import { unicodeEscape } from "./printable.js";

// JSON.stringify escapes the other controls itself.
const UNSAFE_IN_JSON = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

export function jsonReport(result: object): string {
  return `${JSON.stringify(result, null, 2).replace(UNSAFE_IN_JSON, unicodeEscape)}\n`;
}
