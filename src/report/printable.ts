// Controls, line separators, the marks that reorder text, and halves of surrogate pairs.
const UNSAFE = /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Text from a scanned file, with everything that a terminal would obey written as `\uXXXX`. */
export function printable(text: string): string {
  return text.replace(UNSAFE, unicodeEscape);
}

/** The same for text whose line breaks are ours. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** An error message. Lines after the first are indented, so that a name with a line break cannot fake another. */
export function printableMessage(text: string): string {
  return printableLines(text).replace(/\n(?=\S)/g, "\n  ");
}
