import { unique } from "../base/collections.js";
import type { Usage } from "../checks/model/usage.js";
import { ACC, has } from "../classfile/access-flags.js";
import { hashName } from "../classfile/hashes.js";
import type { Source } from "../classpath/source.js";
import type { Candidate } from "../index/reference-index.js";
import type { ClassLookup } from "../jvm/class-lookup.js";
import { linksTo } from "../jvm/reach/links.js";
import type { Loader } from "../loaders/loader.js";
import { dotted } from "../names/convert.js";
import type { LossTable } from "./loss-table.js";
import type { Effects, Objection, Search } from "./model/objection.js";
import { lostRegistrations } from "./registrations.js";

// One objection settles it. A few more are looked for, to show who needs a source.
const MAX_OBJECTIONS = 5;
const NAMES_AFTER_OBJECTION = 200;

/** The sources that some loader found classes in before, and does not after. */
export function sourcesLost(before: ClassLookup, after: ClassLookup): { view: Loader; source: Source }[] {
  const visible = (lookup: ClassLookup, view: Loader): Source[] =>
    [...lookup.route(view).values()].flat().flatMap(({ source }) => (lookup.isRemoved(source) ? [] : source));
  const removed = after.edit.removed.filter((source) => !before.isRemoved(source));
  return before.tree.views.flatMap((view) => {
    if (after.edit.steps.size === before.edit.steps.size)
      return removed.filter(({ store }) => before.route(view).has(store)).map((source) => ({ view, source }));
    const kept = new Set(visible(after, view));
    return unique(visible(before, view).filter((source) => !kept.has(source))).map((source) => ({ view, source }));
  });
}

/** Who would miss the classes that no loader can find any more. With no `usage`, any lost class may be missed. */
export function* lostClasses(
  usage: Usage | undefined,
  losses: LossTable,
  before: ClassLookup,
  after: ClassLookup,
): Search<Effects> {
  const effects: Effects = { objections: [], leaves: [] };
  for (const { view, source } of sourcesLost(before, after)) {
    const lost = losses.lostClasses(view, source, after, before);
    if (!usage && lost[0] !== undefined)
      effects.objections.push({ needed: source, by: source, caller: dotted(lost[0]), needs: dotted(lost[0]) });
    let namesLeft = NAMES_AFTER_OBJECTION;
    for (const name of usage ? lost : []) {
      if (usage) addUsers(effects, usage, source, name, before, after);
      const settled = effects.objections.filter(({ byName }) => !byName).length;
      if (settled >= MAX_OBJECTIONS || (settled > 0 && --namesLeft === 0)) return effects;
      if (after.tree.openFiles.control.isDue) yield;
    }
    effects.objections.push(...lostRegistrations(usage, view, source, lost, after));
  }
  return effects;
}

function addUsers(
  { objections, leaves }: Effects,
  usage: Usage,
  source: Source,
  name: string,
  before: ClassLookup,
  after: ClassLookup,
): void {
  const { tree } = after;
  const { callers, reachability } = usage;
  for (const candidate of linksTo(tree, callers.references, name)) {
    for (const user of callers.contending(after, candidate)) {
      const { loader, source: by } = user.stop;
      if (
        objections.some((one) => one.by === by && !one.byName) ||
        after.find(loader, name) ||
        !before.find(loader, name)
      )
        continue;
      const isString = !tree.table.mentions(user.entry, hashName(name));
      if (!isString && isOnlyAnnotated(after, candidate, name)) continue;
      const path = reachability.search(after, []).pathTo(user);
      const objection: Objection = { needed: source, by, caller: dotted(user.name), needs: dotted(name), path };
      if (path) objections.push(isString ? { ...objection, byName: "string" } : objection);
      else if (!isString && !callers.isOrphan(after, user)) leaves.push(objection);
    }
  }
}

/** The JVM passes over an annotation whose class is missing, unless code names it. */
function isOnlyAnnotated({ tree, index }: ClassLookup, { entry }: Candidate, name: string): boolean {
  if (!index.entriesOf(name).every((copy) => has(tree.table.row(copy) ?? { access: 0 }, ACC.ANNOTATION))) return false;
  const row = tree.table.passingRow(entry);
  const hash = hashName(name);
  return !row?.supertypes.includes(name) && !row?.someReference((owner) => owner === hash);
}
