import { ClassclashError } from "./errors.js";
import { lazyRequire } from "./lazy-require.js";
import { decodeText, detectEncoding } from "./text.js";

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** The text directly inside, trimmed. */
  text: string;
  line: number;
}

const MAX_DEPTH = 500;

/** Parses a document. No DTD is read and no entity that one declares is expanded: using one is an error. */
export function parseXml(content: Buffer | string, path: string): XmlElement {
  const { SaxesParser } = lazyRequire("saxes") as typeof import("saxes");
  const parser = new SaxesParser({ position: false, xmlns: false });
  const text = typeof content === "string" ? content : decodeXml(content);
  // Editors leave blank lines before the declaration; they still count for line numbers.
  const body = text.trimStart();
  const skippedLines = text.slice(0, text.length - body.length).split("\n").length - 1;
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;

  const fail = (cause: string): never => {
    throw new ClassclashError("input", `${path}:${parser.line + skippedLines}: malformed XML: ${cause}`);
  };
  const addText = (piece: string): void => {
    const element = open.at(-1);
    if (element) element.text += piece;
  };
  parser.on("error", (error) =>
    fail(
      error.message.includes("undefined entity")
        ? "undefined entity (a DTD's entities are never loaded)"
        : error.message,
    ),
  );
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ name, attributes }) => {
    const line = parser.line + skippedLines;
    const element = { name: name.slice(name.indexOf(":") + 1), attributes, children: [], text: "", line };
    open.at(-1)?.children.push(element);
    root ??= element;
    if (open.push(element) > MAX_DEPTH) fail(`elements nest deeper than ${MAX_DEPTH}`);
  });
  parser.on("closetag", () => {
    const element = open.pop();
    if (element) element.text = element.text.trim();
  });
  parser.write(body).close();
  return root ?? fail("no root element");
}

function decodeXml(bytes: Buffer): string {
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString("latin1", 0, 200))?.[1];
  if (declared === undefined || /^utf/i.test(declared) || detectEncoding(bytes) === "utf-8") return decodeText(bytes);
  try {
    return new TextDecoder(declared).decode(bytes);
  } catch {
    return decodeText(bytes);
  }
}

/** The elements at the end of a path of child names. */
export function select(element: XmlElement | undefined, ...path: string[]): XmlElement[] {
  return path.reduce<XmlElement[]>(
    (found, name) => found.flatMap(({ children }) => children.filter((child) => child.name === name)),
    element ? [element] : [],
  );
}
