import type { Advice, ConfigureAdvice, MavenRemoval, Need, RemoveAdvice } from "../../result/index.js";
import type { TreeView } from "../result-view.js";
import { classCount, count, list } from "./phrases.js";

export interface AdviceText {
  /** Starts in lower case, to follow "Fix:" or "Or:". */
  sentence: string;
  details: string[];
  /** Text to paste into a file. */
  fragment?: string;
}

const SETTINGS: Record<ConfigureAdvice["setting"], string> = {
  "parent-first": "let the parent loader's classes come first",
  "application-first": "let the application's classes come first",
  "exclude-module": "exclude the server's module",
  "prefer-packages": "prefer the application's packages",
};

export function describeAdvice(view: TreeView, advice: Advice): AdviceText {
  switch (advice.kind) {
    case "remove":
      return describeRemoval(view, advice);
    case "reorder":
      return { sentence: `put ${view.label(advice.first)} before ${view.label(advice.before)}.`, details: [] };
    case "configure": {
      const sentence = `${SETTINGS[advice.setting]}, so that ${view.label(advice.winner)} wins. Add to ${advice.file}:`;
      return { sentence, details: [], fragment: advice.fragment };
    }
    case "no-safe-fix":
      return {
        sentence: "none that we can show to be safe.",
        details: advice.needs.flatMap((need, position) => describeNeed(view, need, position === 0)),
      };
  }
}

function describeRemoval(
  view: TreeView,
  { sources, takesAlong, lostClasses, lostResources, provided, maven = [] }: RemoveAdvice,
): AdviceText {
  const [it, its] = sources.length === 1 ? ["it", "its"] : ["them", "their"];
  const removal = `remove ${list(sources.map(view.label), 4)}`;
  const action = provided
    ? `${removal} from the application (in Maven, provided scope): the server supplies ${it}.`
    : `${removal}.`;
  const classes =
    lostClasses === 0
      ? "No class is lost."
      : `No scanned class refers to ${its} ${count(lostClasses, "other class", "other classes")}.`;
  const resources = lostResources === 0 ? "" : ` ${count(lostResources, "resource goes", "resources go")} with ${it}.`;
  const fragments = maven.filter(({ broughtBy }) => broughtBy.length > 0).map(({ artifact }) => exclusion(artifact));
  return {
    sentence: `${action} ${classes}${resources}`,
    details: [
      ...(takesAlong.length > 0
        ? [`With ${it} may go ${list(takesAlong.map(view.label), 4)}, which no scanned class needs.`]
        : []),
      ...maven.map(describeMavenRemoval),
    ],
    ...(fragments.length > 0 && { fragment: fragments.join("\n") }),
  };
}

function describeMavenRemoval({ artifact, direct, broughtBy }: MavenRemoval): string {
  const exclude = `add this to the <exclusions> of ${list(broughtBy)}`;
  if (!direct) return `To be rid of ${artifact}, ${exclude}:`;
  return `Delete the <dependency> on ${artifact}${broughtBy.length > 0 ? `, and ${exclude}:` : "."}`;
}

function exclusion(artifact: string): string {
  const [group = "", name = ""] = artifact.split(":");
  return `<exclusion>\n  <groupId>${group}</groupId>\n  <artifactId>${name}</artifactId>\n</exclusion>`;
}

function describeNeed(view: TreeView, { source, neededBy, uniqueClasses }: Need, isFirst: boolean): string[] {
  const name = view.label(source);
  const [first] = neededBy;
  if (first) {
    const users = list(
      neededBy.map((dependent) => view.label(dependent.source)),
      3,
    );
    const isService = first.caller.includes("/");
    if (first.source === source && isService) return [`${name} provides a service: ${first.needs}`];
    if (first.source === source && first.needs === `${first.caller}.main(String[])`)
      return [`${name} holds a program: ${first.caller}`];
    return [`${name} is needed by ${users}: ${first.caller} ${isService ? "lists" : "uses"} ${first.needs}`];
  }
  const { own, kind, loader } = view.source(source);
  if (kind === "jdk") return [];
  if (own) return [`${name} holds your own classes`];
  if (view.loader(loader)?.role === "server") return [`${name} belongs to the server`];
  if (uniqueClasses > 0) return [`${name} holds ${classCount(uniqueClasses)} that no other source has`];
  return isFirst ? [`${name} comes first now: without it, other code would run`] : [];
}
