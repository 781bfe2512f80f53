import { getOrCreate, perObject, unique } from "../../base/collections.js";
import { unlessBad } from "../../base/errors.js";
import { decodeText } from "../../base/text.js";
import { ACC, has } from "../../classfile/access-flags.js";
import type { ClassFile } from "../../classfile/class-file.js";
import { TAG } from "../../classfile/constant-pool.js";
import type { Source } from "../../classpath/source.js";
import type { Loader } from "../../loaders/loader.js";
import { dotted, internalPackage, slashed } from "../../names/convert.js";
import { jarFacts } from "../../sources/jar-facts.js";
import type { Entry } from "../../sources/store.js";
import type { BreakageFinder } from "../breakages/finder.js";
import { isRoutineResource } from "../hazards/resources.js";
import type { Model } from "../model.js";
import { hasPackage, type World } from "../world.js";
import type { Objection } from "./objection.js";

const SERVICES = "META-INF/services";
const MAIN_METHOD = "main;([Ljava/lang/String;)V";

export function countLostResources(model: Model, view: Loader, source: Source, after: World): number {
  const resources = model.resources.after(after.plan);
  return resources.index
    .contentsOf(source.store)
    .names.filter((path) => !isRoutineResource(path) && !resources.find(view, path)).length;
}

/** Classes that would still load, and refer to a lost one. */
export function* strandedCallers(
  finder: BreakageFinder,
  source: Source,
  lost: string[],
  after: World,
): Generator<Objection> {
  const { model } = finder;
  const objected = new Set<Source>();
  for (const name of lost) {
    for (const candidate of finder.references.mentioning(name)) {
      const holders = model.checkedSourcesOf(candidate.entry.store);
      if (holders.every((holder) => objected.has(holder) || after.plan.removed.includes(holder))) continue;
      for (const { stop, entry } of finder.callers.loading(after, candidate)) {
        if (objected.has(stop.source) || after.find(stop.loader, name) || !model.world.find(stop.loader, name))
          continue;
        if (!reallyNeeds(model, entry, name)) continue;
        objected.add(stop.source);
        yield { needed: source, by: stop.source, caller: dotted(candidate.name), needs: dotted(name) };
      }
    }
  }
}

/** The index answers by hash. And the JVM passes over an annotation whose class is missing, unless code names it. */
function reallyNeeds({ reader, classes }: Model, caller: Entry, name: string): boolean {
  const isAnnotation = classes
    .entriesOf(name)
    .every((entry) => has(reader.outline(entry) ?? { access: 0 }, ACC.ANNOTATION));
  const mentions = ({ pool }: ClassFile): boolean => {
    for (let index = 1; index < pool.count; index++) {
      const text = pool.tag(index) === TAG.Utf8 ? pool.utf8(index) : "";
      if (text.includes(name) && !(isAnnotation && text === `L${name};`)) return true;
    }
    return false;
  };
  return reader.parse(caller, mentions) ?? false;
}

/** Providers that `ServiceLoader` finds now and would not find afterwards, unless their service goes too. */
export function* lostServices(
  model: Model,
  view: Loader,
  source: Source,
  lost: string[],
  after: World,
): Generator<Objection> {
  const resources = model.resources.after(after.plan);
  const gone = new Set(lost);
  for (const { source: lister, path, providers } of serviceFiles(model, view)) {
    const isOwn = lister === source;
    if ((!isOwn && after.plan.removed.includes(lister)) || gone.has(slashed(path.slice(SERVICES.length + 1)))) continue;
    const isStillListed = (provider: string): boolean =>
      resources.copies(view, path).some(({ entry }) => providersIn(entry).includes(provider));
    const provider = providers.find((name) => gone.has(slashed(name)) || (isOwn && !isStillListed(name)));
    if (provider !== undefined) yield { needed: source, by: lister, caller: path, needs: provider };
  }
}

/** A class that somebody may start, which no reference would show. Other versions' packages do not count. */
export function lostEntryPoint(model: Model, source: Source, lost: string[], kept: Source[]): Objection | undefined {
  const declared = slashed(jarFacts(source.store).manifest?.main.get("main-class") ?? "");
  const { names, entries } = model.classes.contentsOf(source.store);
  const foreign = new Set(
    lost.filter((name) => !kept.some((other) => hasPackage(model.classes, other, internalPackage(name)))),
  );
  const isMain = (entry: Entry | undefined): boolean =>
    !!entry && ((model.reader.shape(entry)?.members.get(MAIN_METHOD) ?? 0) & ACC.STATIC) !== 0;
  const main = lost.includes(declared)
    ? declared
    : names.find((name, position) => foreign.has(name) && isMain(entries[position]));
  return main === undefined
    ? undefined
    : { needed: source, by: source, caller: dotted(main), needs: `${dotted(main)}.main(String[])` };
}

interface ServiceFile {
  source: Source;
  path: string;
  providers: string[];
}

const serviceFilesByView = new WeakMap<Loader, ServiceFile[]>();

function serviceFiles({ resources }: Model, view: Loader): ServiceFile[] {
  return getOrCreate(serviceFilesByView, view, () => {
    const paths = [...resources.route(view).keys()].flatMap(
      (store) => resources.index.contentsOf(store).packages.get(SERVICES) ?? [],
    );
    return unique(paths).flatMap((path) =>
      resources
        .copies(view, path)
        .map(({ entry, stop }) => ({ source: stop.source, path, providers: providersIn(entry) })),
    );
  });
}

const providersIn = perObject(
  (entry: Entry): string[] =>
    unlessBad(() => decodeText(entry.store.read(entry)).replace(/#.*/g, "").match(/\S+/g)) ?? [],
);
