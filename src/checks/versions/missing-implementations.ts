import { hashName, type MemberId } from "../../classfile/hashes.js";
import { isMemberOf, usesIn, type Use } from "../../classfile/references.js";
import type { Copy } from "../../jvm/class-lookup.js";
import type { Linker } from "../../jvm/linker.js";
import { resolveReference } from "../../jvm/resolve.js";
import { ancestorsOf, type Type } from "../../jvm/type.js";
import { demandsOf } from "../breakages/hierarchy.js";
import type { Usage } from "../model/usage.js";

// A few calls are all that a breakage needs, and a common method has thousands.
const MAX_CALLERS = 20;

/** The methods that supertypes in other jars leave to this class. The JDK's are left out. */
export function foreignDemands(type: Type): { id: MemberId; declarer: Copy }[] {
  const demands = new Map<MemberId, { id: MemberId; declarer: Copy }>();
  for (const { copy: declarer, loader, row } of ancestorsOf(type)) {
    if (!declarer || loader.role === "jdk" || declarer.stop.source === type.copy?.stop.source) continue;
    for (const id of demandsOf(row))
      if (type.row.flagsOf(id) === undefined && !demands.has(id)) demands.set(id, { id, declarer });
  }
  return [...demands.values()];
}

/** Calls that link, and could select the method on an instance of this class. Those in reached classes come first. */
export function callsOf(usage: Usage, linker: Linker, receiver: Type, id: MemberId): (Use & { caller: Copy })[] {
  const { callers, reachability } = usage;
  const { lookup, tree } = linker;
  const rankOf = (copy: Copy): number => (copy.stop.source.own ? 0 : reachability.reached.stepOf(copy) ? 1 : 2);
  return ancestorsOf(receiver)
    .flatMap((owner) =>
      callers.references
        .using(hashName(owner.name), id)
        .flatMap((candidate) => callers.loading(lookup, candidate))
        .filter(({ stop }) => linker.type(stop.loader, owner.name) === owner)
        .map((caller) => ({ owner, caller })),
    )
    .sort((a, b) => rankOf(a.caller) - rankOf(b.caller))
    .slice(0, MAX_CALLERS)
    .flatMap(({ owner, caller }) => {
      const selects = ({ reference }: Use): boolean =>
        reference.owner === owner.name &&
        (reference.kind === "invokevirtual" || reference.kind === "invokeinterface") &&
        resolveReference(linker, caller, reference) === "links";
      const uses = tree.reader.parse(caller.entry, (file) => usesIn(file, isMemberOf(owner.name, id)));
      return (uses ?? []).filter(selects).map((use) => ({ ...use, caller }));
    });
}
