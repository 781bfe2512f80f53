import { getOrCreate } from "../../base/collections.js";
import { memberKey } from "../../classfile/class-file.js";
import { hashMember } from "../../classfile/digest.js";
import type { Reference } from "../../classfile/references.js";
import type { ReferenceKind } from "../../result/index.js";
import type { Entry } from "../../sources/store.js";
import { defineClass } from "../linking/define.js";
import { isType } from "../linking/linker.js";
import { resolveReference } from "../linking/resolve.js";
import { selectMethod } from "../linking/select.js";
import { ancestorsOf, memberOfKey } from "../linking/type.js";
import type { Model } from "../model.js";
import type { Candidate, ReferenceIndex } from "../references/reference-index.js";
import type { Copy } from "../world.js";
import { Callers, type Method, type Use } from "./callers.js";
import type { Finding } from "./finding.js";
import type { Blame, Judge } from "./judge.js";
import type { Suspects } from "./suspects.js";

/** Links the suspects, and yields what fails. It yields undefined between classes, so that the caller can pause. */
export class BreakageFinder {
  readonly callers: Callers;

  constructor(
    model: Model,
    readonly references: ReferenceIndex,
  ) {
    this.callers = new Callers(model);
  }

  *find(judge: Judge, suspects: Suspects): Generator<Finding | undefined> {
    const loading = (candidate: Candidate): Copy[] => this.callers.loading(judge.world, candidate);
    const unloadable = new Set<string>();
    for (const candidate of suspects.callers.values()) {
      for (const finding of loading(candidate).flatMap((caller) => this.inCode(judge, suspects, caller))) {
        unloadable.add(`${finding.fault.cause} ${finding.fault.target}`);
        yield finding;
      }
      yield undefined;
    }
    for (const candidate of suspects.subclasses.values()) {
      for (const finding of loading(candidate).flatMap((copy) => this.inDefinition(judge, copy))) {
        // A class that cannot load is its own finding only if no caller was found for it.
        const { cause, target } = finding.fault;
        if (target !== finding.caller.name || !unloadable.has(`${cause} ${target}`)) yield finding;
      }
      yield undefined;
    }
    const callSites = new Map<string, CallSite[]>();
    for (const { keys, ...candidate } of suspects.receivers.values()) {
      for (const receiver of loading(candidate)) {
        for (const key of new Set(keys.flatMap((set) => [...set])))
          yield* this.inSelection(judge, receiver, key, callSites);
      }
      yield undefined;
    }
  }

  private inCode(judge: Judge, suspects: Suspects, caller: Copy): Finding[] {
    const uses = this.callers.usesOf(caller.entry);
    return [
      ...uses.filter(({ reference }) => suspects.covers(caller.name, reference)),
      ...castUses(uses, suspects),
    ].flatMap(({ reference, methods }) => {
      const blame = judge.blame([caller], (linker) => resolveReference(linker, caller, reference));
      return blame ? methods.map((method) => toFinding(blame, caller, method, reference.kind)) : [];
    });
  }

  private inDefinition(judge: Judge, copy: Copy): Finding[] {
    const blame = judge.blame([copy], (linker) => {
      // Where the class itself is at fault, the cure is another copy of it.
      const outcome = defineClass(linker, copy);
      const isOwnFault = typeof outcome === "object" && outcome.target === copy.name;
      return isOwnFault ? defineClass(linker, linker.find(copy.stop.loader, copy.name) ?? copy) : outcome;
    });
    return blame ? [toFinding(blame, copy, undefined, "define")] : [];
  }

  /** A missing implementation is harmless until somebody calls it. */
  private inSelection(judge: Judge, receiver: Copy, key: string, callSites: Map<string, CallSite[]>): Finding[] {
    const { loader } = receiver.stop;
    const blame = judge.blame([receiver], (linker) =>
      selectMethod(linker, linker.find(loader, receiver.name) ?? receiver, key),
    );
    const type = blame && blame.linker.define(receiver);
    if (!blame || !type || !isType(type)) return [];
    const sites = ancestorsOf(type).flatMap((ancestor) =>
      getOrCreate(callSites, `${ancestor.name} ${key}`, () => this.callSitesOf(judge, ancestor.name, key)).filter(
        ({ caller, reference }) =>
          blame.linker.find(caller.stop.loader, ancestor.name)?.entry === ancestor.copy?.entry &&
          (blame.fault.error !== "IllegalAccessError" || reference.kind === "invokeinterface"),
      ),
    );
    const isLive = ({ caller, reference }: CallSite): boolean =>
      blame.linker.find(caller.stop.loader, caller.name)?.entry === caller.entry &&
      resolveReference(blame.linker, caller, reference) === "links";
    const site = sites.find((one) => one.caller.stop.source.own && isLive(one)) ?? sites.find(isLive);
    return site ? [toFinding(blame, site.caller, site.method, site.reference.kind)] : [];
  }

  private callSitesOf(judge: Judge, owner: string, key: string): CallSite[] {
    const nameHash = hashMember(memberOfKey(key).name);
    const isCall = ({ reference: { kind, member } }: Use): boolean =>
      (kind === "invokevirtual" || kind === "invokeinterface") && member?.owner === owner && memberKey(member) === key;
    const callers = this.references
      .calling(owner, (hash) => hash === nameHash)
      .flatMap((one) => this.callers.loading(judge.world, one));
    const sites: CallSite[] = [];
    const stores = new Map<Entry["store"], number>();
    for (const caller of callers.toSorted((a, b) => Number(b.stop.source.own) - Number(a.stop.source.own))) {
      // A few from each jar are enough to find one that links; `List.size` has a hundred thousand.
      if ((stores.get(caller.entry.store) ?? 0) >= 3 || sites.length >= 100) continue;
      const use = this.callers.usesOf(caller.entry).find(isCall);
      if (!use) continue;
      sites.push({ caller, method: use.methods[0], reference: use.reference });
      stores.set(caller.entry.store, (stores.get(caller.entry.store) ?? 0) + 1);
    }
    return sites;
  }
}

interface CallSite {
  caller: Copy;
  method: Method | undefined;
  reference: Reference;
}

/** For each method that casts to a class defined twice: what it calls or reads, since that may be what it casts. */
function castUses(uses: Use[], suspects: Suspects): Use[] {
  const casts = uses.filter(({ reference }) => reference.kind === "checkcast" && suspects.isSplit(reference.owner));
  if (casts.length === 0) return [];
  return uses.flatMap(({ reference, methods }) => {
    if (!reference.member?.descriptor.endsWith(";") || reference.kind.startsWith("put")) return [];
    return methods.flatMap((method) => {
      const own = casts.filter((cast) => cast.methods.includes(method)).map((cast) => cast.reference.owner);
      return own.length > 0 ? [{ reference: { ...reference, casts: own }, methods: [method] }] : [];
    });
  });
}

function toFinding(blame: Blame, caller: Copy, method: Method | undefined, reference: ReferenceKind): Finding {
  const { fault, view, failsWith, linksWith, certain } = blame;
  const sources = { failsWith: failsWith.stop.source, linksWith: linksWith.stop.source };
  return { fault, caller, method, reference, view, duplicate: failsWith.name, certain, ...sources };
}
