import { getOrCreate, perObject } from "../../base/collections.js";
import { readAnnotations } from "../../classfile/annotations.js";
import type { ClassFile } from "../../classfile/class-file.js";
import { TAG } from "../../classfile/constant-pool.js";
import { catches } from "../../classfile/handlers.js";
import type { Source } from "../../classpath/source.js";
import type { ClassLookup, Copy } from "../../jvm/class-lookup.js";
import { MethodRules, type Event } from "../../jvm/reach/method-rules.js";
import { MethodSearch, type Guard } from "../../jvm/reach/method-search.js";
import type { PathSearch } from "../../jvm/reach/path-search.js";
import type { Step } from "../../jvm/reach/step.js";
import { internalPackage, slashed } from "../../names/convert.js";
import type { Breakage, RankedBreakage } from "../model/breakage.js";
import type { Usage } from "../model/usage.js";
import { expectationOf } from "./built-against.js";
import { isIdleFallback } from "./fallbacks.js";

const searchesOf = new WeakMap<
  PathSearch,
  { rules: MethodRules; plain: MethodSearch; guarded: Map<string, MethodSearch> }
>();

/**
 * Says whether the failing code can run. A healthy classpath has many such references in methods that nobody calls,
 * so these are followed method by method, and not only class by class.
 */
export function rankVersion(usage: Usage, lookup: ClassLookup, breakage: Breakage): RankedBreakage {
  const { caller, method, receiver, reference, fault, failsWith } = breakage;
  const user = (receiver ?? caller).stop.source;
  // In a pile of jars, a jar's own public classes count if the jar cannot do without the library, or is there for its own sake.
  const counts = expectationOf(user, failsWith)?.isOptional === false || !isUsedByOthers(usage, lookup, user);
  const classes = usage.reachability.search(lookup, counts ? [] : [user, failsWith]);
  const byClass = classes.pathTo(caller);
  if (!byClass || (receiver && !classes.canCreate(receiver))) return { ...breakage, reach: "unreached" };

  const isFallback = perObject((copy: Copy) => isIdleFallback(lookup, usage.callers, classes, copy));
  const isGuarded = guardFor(lookup, breakage, user, isFallback);
  if (method && isGuarded(caller, method)) return { ...breakage, reach: "caught" };
  const events: Event[] = [
    ...(receiver ? [{ kind: "created", copy: receiver } as const] : []),
    method && reference !== "define" ? { kind: "runs", copy: caller, method } : { kind: "loaded", copy: caller },
  ];
  const { rules, plain, guarded } = getOrCreate(searchesOf, classes, () => {
    const made = new MethodRules(lookup, usage.callers, classes);
    return { rules: made, plain: new MethodSearch(made), guarded: new Map<string, MethodSearch>() };
  });
  // Guards are rare, so one search that knows none serves nearly every question.
  const key = [...[user, failsWith].map(lookup.tree.idOf), fault.error, fault.member?.name].join();
  let path: Step | undefined;
  for (const event of events) {
    const mayHappen = plain.happens(event);
    const isInDoubt = mayHappen === true && plain.reliesOn(event, isGuarded);
    const search = isInDoubt ? getOrCreate(guarded, key, () => new MethodSearch(rules, isGuarded)) : plain;
    const happens = isInDoubt ? search.happens(event) : mayHappen;
    if (happens === false) return { ...breakage, reach: isInDoubt ? "caught" : "unreached" };
    path = happens ? search.wayTo(event) : undefined;
  }
  return { ...breakage, reach: "reached", path: path ?? byClass };
}

const usedSources = perObject<Usage, Map<Source, boolean>>(() => new Map());

function isUsedByOthers(usage: Usage, { index, tree }: ClassLookup, source: Source): boolean {
  // Of a large jar's names, one may well share its hash with something that another jar mentions.
  const isUsed = (name: string): boolean =>
    usage.callers.references
      .mentioning(name)
      .some(({ entry }) => entry.store !== source.store && tree.reader.hasName(entry, name));
  return getOrCreate(usedSources(usage), source, () => index.contentsOf(source.store).names.some(isUsed));
}

/** A jar that supports several versions of a library catches the error, looks for something by name, or has a fallback. */
function guardFor(
  lookup: ClassLookup,
  { fault, failsWith, view }: Breakage,
  user: Source,
  isFallback: (copy: Copy) => boolean,
): Guard {
  const contents = lookup.index.contentsOf(failsWith.store);
  const isAbsentFromLibrary = (name: string): boolean =>
    /^[\w/]+\/[A-Z][\w$]*$/.test(name) && contents.hasPackage(internalPackage(name)) && !lookup.find(view, name);
  const looksFirst = (file: ClassFile): boolean => {
    const { pool } = file;
    for (let index = 1; index < pool.count; index++) {
      if (pool.tag(index) === TAG.String && pool.utf8(pool.operand(index)) === fault.member?.name) return true;
      if (
        pool.tag(index) === TAG.Utf8 &&
        pool.utf8(index).includes(".") &&
        isAbsentFromLibrary(slashed(pool.utf8(index)))
      )
        return true;
    }
    return false;
  };
  // As in Spring's @ConditionalOnClass.
  const isConditionOf = (file: ClassFile): boolean => {
    const annotations = file.attribute("RuntimeVisibleAnnotations");
    return (annotations ? readAnnotations(annotations) : []).some(({ classes }) =>
      classes.some((index) => isAbsentFromLibrary(file.pool.utf8(index).slice(1, -1))),
    );
  };
  const testsOf = perObject((entry: Copy["entry"]) =>
    lookup.tree.reader.parse(entry, (file) => ({ looksFirst: looksFirst(file), isCondition: isConditionOf(file) })),
  );
  return (copy, method) => {
    const { entry, stop } = copy;
    if (stop.source !== user) return false;
    if (catches(method, fault.error)) return true;
    // The user's own code is told as it is: a string in it proves too little.
    const tests = user.own ? undefined : testsOf(entry);
    return !!tests && (tests.isCondition || (tests.looksFirst && method.isConditional) || isFallback(copy));
  };
}
