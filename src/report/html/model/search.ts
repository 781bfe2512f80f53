import { isAbbreviationOf } from "../../../names/abbreviate.js";
import { isLegalClassName, parseClassName } from "../../../names/parse.js";
import type { Breakage, Conflict } from "../../../result/index.js";
import type { ResultView } from "../../result-view.js";

/** What a query found in one conflict. Both are empty if it matched a jar, or if there is no query. */
export interface Hits {
  names: string[];
  breakages: Breakage[];
}

/** One form for the binary, canonical and internal spellings of a name. */
function fold(name: string): string {
  return name.toLowerCase().replace(/[$/\\]/g, ".");
}

// `at app//a.B.run(B.java:12)`, with or without the loader and module.
const STACK_FRAME =
  /^(?:at\s+)?(?:[^\s(]*\/)?([^\s(/]+)\.[^\s.(]+\((?:[^()]*:\d+|\w+\.java|Unknown Source|Native Method)\)/;

// `'void a.B.run(java.lang.String)'`, as an error's message has it. The report writes parameters otherwise.
const SIGNATURE = /([^\s'"(]+)\(/;

/** The class or method that the query names; else the query itself, which may be part of a name. */
function nameIn(query: string): string {
  const method = STACK_FRAME.test(query) ? undefined : SIGNATURE.exec(query)?.[1];
  if (method !== undefined) return `${method.replace(/\.<init>$/, "")}(`;
  const spelling = STACK_FRAME.exec(query)?.[1] ?? query.replace(/\.java$|\*+$/, "");
  return isLegalClassName(spelling) ? parseClassName(spelling).name : spelling;
}

function matcher(query: string): (folded: string) => boolean {
  const [literal, name] = [fold(query), fold(nameIn(query))];
  const ending = name.includes(".") ? name.slice(name.lastIndexOf(".")) : undefined;
  return (folded) =>
    folded.includes(name) ||
    (literal !== name && folded.includes(literal)) ||
    (ending !== undefined && folded.endsWith(ending) && isAbbreviationOf(name, folded));
}

interface Entry {
  conflict: Conflict;
  names: string[];
  breakages: string[][];
  sources: string;
}

/** Finds conflicts by their classes, their errors and callers, and their jars. */
export class Search {
  private entries: Entry[] | undefined;

  constructor(private readonly view: ResultView) {}

  /** Folds every name. It is done at the first query, unless this was called before. */
  prepare(): Entry[] {
    const { view } = this;
    return (this.entries ??= view.result.conflicts.map((conflict) => ({
      conflict,
      names: conflict.names.map(fold),
      breakages: view
        .breakagesOf(conflict)
        .map(({ error, caller, callerMethod, target, member }) =>
          [error, caller, target, callerMethod?.java ?? "", member?.java ?? ""].map(fold),
        ),
      sources: conflict.sources
        .map((id) => `${view.label(id)}\n${view.source(id).coordinates ?? ""}`.toLowerCase())
        .join("\n"),
    })));
  }

  /** In the order of the result. */
  find(text: string): Map<Conflict, Hits> {
    const query = text.trim();
    if (query === "") return new Map(this.view.result.conflicts.map((one) => [one, { names: [], breakages: [] }]));
    const matches = matcher(query);
    const found = new Map<Conflict, Hits>();
    for (const { conflict, ...folded } of this.prepare()) {
      const names = conflict.names.filter((_, position) => matches(folded.names[position] ?? ""));
      const breakages = this.view
        .breakagesOf(conflict)
        .filter((_, position) => folded.breakages[position]?.some(matches));
      if (names.length + breakages.length > 0 || folded.sources.includes(query.toLowerCase()))
        found.set(conflict, { names, breakages });
    }
    return found;
  }
}
