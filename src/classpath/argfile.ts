// The launcher's rules for `@argfile`s and option variables ("java Command-Line Argument Files" in its manual).

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", f: "\f" };
const BLANKS = /[ \t\f\n\r]*/y;
const REST_OF_LINE = /[^\n\r]*/y;
const PLAIN_RUN = /[^ \t\f\n\r#"']*/y;
const QUOTED_RUNS: Record<string, RegExp> = { '"': /[^"\\\n\r]*/y, "'": /[^'\\\n\r]*/y };

/** Quotes open and close anywhere in an argument, a backslash escapes only inside them, and a line end closes them. */
export function tokeniseArgfile(text: string): string[] {
  const args: string[] = [];
  let position = 0;
  const take = (run: RegExp): string => {
    run.lastIndex = position;
    const taken = run.exec(text)?.[0] ?? "";
    position += taken.length;
    return taken;
  };

  let arg = "";
  let quote: RegExp | undefined;
  // At the very end of a file the launcher drops an argument that is only a pair of quotes.
  let hasContent = false;
  for (take(BLANKS); position < text.length;) {
    const run = take(quote ?? PLAIN_RUN);
    const stop = text[position++];
    if (stop === "#") {
      // The launcher forgets the unquoted text before a comment, and joins what was quoted to the next argument.
      take(REST_OF_LINE);
      take(BLANKS);
      if (position >= text.length) return args;
      continue;
    }
    arg += run;
    hasContent ||= run !== "";
    if (stop === undefined) break;
    if (stop === '"' || stop === "'") quote = quote ? undefined : QUOTED_RUNS[stop];
    else if (stop === "\\") {
      const escaped = text[position++];
      if (escaped === undefined) return args;
      hasContent = true;
      if (escaped !== "\n" && escaped !== "\r") arg += ESCAPES[escaped] ?? escaped;
      else {
        take(BLANKS);
        if (position >= text.length) return args;
      }
    } else {
      args.push(arg);
      [arg, quote, hasContent] = ["", undefined, false];
      take(BLANKS);
    }
  }
  return hasContent ? [...args, arg] : args;
}

/** `JDK_JAVA_OPTIONS` and its like have quotes, but no escapes or comments. */
export function tokeniseOptionVariable(text: string): string[] {
  const args = text.match(/(?:[^ \t-\r"']+|"[^"]*"?|'[^']*'?)+/g) ?? [];
  return args.map((arg) => arg.replace(/"([^"]*)"?|'([^']*)'?/g, "$1$2"));
}
