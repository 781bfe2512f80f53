import { getOrCreate, perObject } from "../../base/collections.js";
import { ACC, has } from "../../classfile/access-flags.js";
import { isVirtual, type ClassRow } from "../../classfile/class-row.js";
import { catches } from "../../classfile/handlers.js";
import { hashName, type MemberId } from "../../classfile/hashes.js";
import {
  isMemberOf,
  referencesFromRow,
  usesIn,
  type CallingMethod,
  type Reference,
  type Use,
} from "../../classfile/references.js";
import type { IndexedTree } from "../../index/indexed-tree.js";
import type { ClassLookup, Copy } from "../../jvm/class-lookup.js";
import { loads } from "../../jvm/define.js";
import { resolveReference } from "../../jvm/resolve.js";
import { asThrownBy, selectMethod } from "../../jvm/select.js";
import { ancestorsOf, isType, type Type } from "../../jvm/type.js";
import type { Entry } from "../../sources/store.js";
import type { Breakage } from "../model/breakage.js";
import { isBundledServerApi } from "../model/duplicate.js";
import type { Usage } from "../model/usage.js";
import { partiesTo, searchFor } from "./reach.js";
import { mayReceive } from "./receivers.js";
import { toBreakage, type Blame, type CauseFinder } from "./cause-finder.js";
import { ancestryOf } from "./hierarchy.js";

interface CallSite {
  caller: Copy;
  method: CallingMethod | undefined;
  reference: Reference;
}

// One call that links is all that a breakage needs; `List.size` has a hundred thousand.
const MAX_CALLERS_TRIED = 50;

const callsIn = perObject<IndexedTree, Map<Entry, Map<string, Use | null>>>(() => new Map());

/** Finds classes whose instances lack a method that somebody calls. */
export class SelectionFinder {
  private readonly lookup: ClassLookup;
  private readonly callersByOwner = new Map<string, Map<MemberId, Copy[]>>();

  constructor(
    private readonly usage: Usage,
    private readonly causes: CauseFinder,
  ) {
    this.lookup = causes.lookup;
  }

  *find(receiver: Copy, methods: MemberId[][]): Generator<Breakage> {
    const { tree } = this.lookup;
    const { loader } = receiver.stop;
    const row = tree.table.row(receiver.entry);
    if (!row || has(row, ACC.ABSTRACT | ACC.INTERFACE)) return;
    const ancestry = ancestryOf(this.lookup, loader, row);
    const demanded = new Set<MemberId>();
    for (const ids of methods) for (const id of ancestry.demandedOf(ids)) demanded.add(id);
    for (const id of demanded) {
      if (this.isPlainlyImplemented(receiver, row, id)) continue;
      // A missing implementation is harmless until somebody calls it.
      const { references } = this.usage.callers;
      if (!ancestry.isCalled(references, id) && !references.isUsed(row.nameHash, id)) continue;
      const blame = this.causes.blame([receiver], (linker) =>
        selectMethod(linker, linker.find(loader, receiver.name) ?? receiver, id),
      );
      const site = blame && !this.usage.callers.isOrphan(this.lookup, receiver) && this.callSite(blame, receiver, id);
      if (!blame || !site) continue;
      const fault = asThrownBy(
        site.reference.kind,
        { ...blame.fault, member: site.reference.member?.text },
        tree.release,
      );
      yield { ...toBreakage({ ...blame, fault }, site.caller, site.method, site.reference.kind), receiver };
    }
  }

  /** Most methods are public in the class itself, or in a superclass with no rival, which takes no linking to see. */
  private isPlainlyImplemented(receiver: Copy, row: ClassRow, id: MemberId): boolean {
    const { lookup } = this;
    let flags = row.flagsOf(id);
    const type = flags === undefined ? this.causes.linker.define(receiver) : undefined;
    for (
      let below = isType(type) ? type : undefined;
      flags === undefined && below?.superclass;
      below = below.superclass
    ) {
      if (lookup.tree.hasOpenOrder && lookup.contenders(below.loader, below.superclass.name).length > 1) return false;
      flags = below.superclass.row.flagsOf(id);
    }
    return isVirtual(flags) && ((flags ?? 0) & (ACC.PUBLIC | ACC.ABSTRACT)) === ACC.PUBLIC;
  }

  /** Classes that load and may call the method on this owner, the user's own first. */
  private callersOf(owner: string, member: MemberId): Copy[] {
    const { lookup } = this;
    const { callers } = this.usage;
    const byMember = getOrCreate(this.callersByOwner, owner, () => new Map<MemberId, Copy[]>());
    return getOrCreate(byMember, member, () => {
      const candidates = callers.references.using(hashName(owner), member);
      // Where we know the user's code, those that it reaches come first, and of those its own.
      const { entries, reached } = this.usage.reachability;
      const rankOf = (copy: Copy): number => (copy.stop.source.own ? 0 : reached.stepOf(copy) ? 1 : 2);
      const found: Copy[] = [];
      for (const candidate of candidates) {
        for (const copy of callers.contending(lookup, candidate)) found.push(copy);
        if (entries.knownViews.length === 0 && found.length >= MAX_CALLERS_TRIED) break;
      }
      found.sort((a, b) => rankOf(a) - rankOf(b));
      found.length = Math.min(found.length, MAX_CALLERS_TRIED);
      return found;
    });
  }

  /** A call that links, and could reach the receiver, in the order in which the selection fails. One that runs, if any. */
  private callSite(blame: Blame, receiver: Copy, id: MemberId): CallSite | undefined {
    const { linker, view, failsWith, linksWith } = blame;
    const type = linker.define(receiver);
    if (!isType(type)) return undefined;
    // A server calls the newer methods of its own API whether or not an application bundles an older one.
    const isServers = ({ stop }: Copy): boolean => stop.loader.role === "server";
    const isServerApi = isServers(failsWith) && isBundledServerApi([failsWith, linksWith]);
    const calls = ancestorsOf(type)
      .flatMap((owner) => this.callersOf(owner.name, id).map((caller) => ({ owner, caller })))
      .filter(({ caller }) => !(isServerApi && isServers(caller)))
      .sort((a, b) => Number(b.caller.stop.source.own) - Number(a.caller.stop.source.own));
    const culprit = {
      view,
      duplicate: failsWith.name,
      failsWith: failsWith.stop.source,
      linksWith: linksWith.stop.source,
    };
    const search = calls.length > 0 ? searchFor(this.usage, this.lookup, culprit) : undefined;
    const isCreated = search?.canCreate(receiver);
    const parties = partiesTo(this.lookup, culprit);
    let fallback: CallSite | undefined;
    for (const { owner, caller } of calls) {
      const runs =
        isCreated &&
        search?.pathTo(caller) &&
        mayReceive(this.usage, this.lookup, search, { caller, receiver, duplicate: failsWith.name, parties });
      const site = runs || !fallback ? this.siteIn(blame, caller, owner, id) : undefined;
      const isCaught = site?.method && catches(site.method, blame.fault.error);
      if (site && (!isCreated || (runs && !isCaught))) return site;
      if (site && (runs || !fallback)) fallback = site;
    }
    return fallback;
  }

  private siteIn({ linker, fault }: Blame, caller: Copy, owner: Type, id: MemberId): CallSite | undefined {
    const { loader } = caller.stop;
    const loadsFrom = (name: string, entry?: Entry): boolean => linker.find(loader, name)?.entry === entry;
    if (!loadsFrom(caller.name, caller.entry) || !loadsFrom(owner.name, owner.copy?.entry)) return undefined;
    const callerType = linker.define(caller);
    if (!isType(callerType) || !loads(linker, callerType)) return undefined;
    const links = (reference: Reference): boolean =>
      (reference.kind === "invokeinterface" ||
        (reference.kind === "invokevirtual" && fault.error !== "IllegalAccessError")) &&
      resolveReference(linker, caller, reference) === "links";
    const ownerHash = hashName(owner.name);
    const mayLink = callerType.row.someReference(
      (hash, member, uses) =>
        hash === ownerHash && member === id && referencesFromRow(owner.name, id, uses).some(links),
    );
    const call =
      mayLink && !this.usage.callers.isOrphan(this.lookup, caller) ? this.callIn(caller, owner.name, id) : null;
    if (!call || !links(call.reference)) return undefined;
    return {
      caller,
      method: call.methods.find((one) => !catches(one, fault.error)) ?? call.methods[0],
      reference: call.reference,
    };
  }

  private callIn({ entry }: Copy, owner: string, id: MemberId): Use | null {
    const { tree } = this.lookup;
    const calls = getOrCreate(callsIn(tree), entry, () => new Map<string, Use | null>());
    return getOrCreate(calls, `${owner} ${id}`, () => {
      const uses = tree.reader.parse(entry, (file) => usesIn(file, isMemberOf(owner, id)));
      const selects = ({ reference: { kind, owner: name } }: Use): boolean =>
        name === owner && (kind === "invokevirtual" || kind === "invokeinterface");
      return uses?.find(selects) ?? null;
    });
  }
}
