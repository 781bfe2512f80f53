import { usesIn } from "../../classfile/references.js";
import type { Source } from "../../classpath/source.js";
import type { ClassLookup, Copy } from "../../jvm/class-lookup.js";
import { linksTo } from "../../jvm/reach/links.js";
import type { PathSearch } from "../../jvm/reach/path-search.js";
import type { Usage } from "../model/usage.js";

/** A call that fails on instances of one class, because of a duplicated supertype which the `parties` hold. */
interface Call {
  caller: Copy;
  receiver: Copy;
  duplicate: string;
  parties: Source[];
}

// Past this many classes we stop looking, and assume that it can.
const MAX_CLASSES_FOLLOWED = 500;

/**
 * Whether the caller can get hold of an instance. Nearly always we must assume so. The exception is a jar that bundles
 * a library and implements it for its own use: the rival copy of the library meets those instances only where that jar
 * calls into it, or hands them out.
 */
export function mayReceive({ callers }: Usage, lookup: ClassLookup, search: PathSearch, call: Call): boolean {
  const { caller, receiver, duplicate, parties } = call;
  const home = receiver.stop.source;
  const library = caller.stop.source;
  if (home === library || !parties.includes(home) || !parties.includes(library)) return true;
  const usersOf = (name: string): Copy[] =>
    [...linksTo(lookup.tree, callers.references, name)].flatMap((one) => callers.contending(lookup, one));
  const isLoadedByName = (search.startOf(receiver)?.kind ?? "public-class") !== "public-class";
  if (isLoadedByName || usersOf(receiver.name).some(({ stop }) => stop.source !== home)) return true;

  const leadingToCaller = new Set([caller.name]);
  for (const name of leadingToCaller) {
    for (const user of usersOf(name)) {
      if (user.stop.source === home && search.pathTo(user)) return true;
      if (user.stop.source === library) leadingToCaller.add(user.name);
    }
    if (leadingToCaller.size > MAX_CLASSES_FOLLOWED) return true;
  }

  const isAnsweredByHome = ({ stop }: Copy, owner: string): boolean =>
    lookup.find(stop.loader, owner)?.stop.source === home ||
    callers.references
      .subtypes(owner)
      .some(({ entry, name }) => entry.store === home.store && !lookup.index.shared.has(name));
  const takesOne = (user: Copy): boolean =>
    !!lookup.tree.reader
      .parse(user.entry, usesIn)
      ?.some(
        ({ reference: { owner, member } }) =>
          member?.text?.descriptor.endsWith(`L${duplicate};`) && isAnsweredByHome(user, owner),
      );
  const outsiders = usersOf(duplicate).filter(({ stop }) => stop.source !== home);
  return outsiders.length > MAX_CLASSES_FOLLOWED || outsiders.some((user) => takesOne(user) && search.pathTo(user));
}
