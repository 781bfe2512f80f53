import type { Source } from "../classpath/source.js";
import type { Loader } from "../loaders/loader.js";
import type { Advice, ConflictKind, Order } from "../result/index.js";
import type { Finding } from "./breakages/finding.js";
import type { ComparedClash } from "./compare-copies.js";

/** A conflict, before it is turned into JSON. */
export interface Group {
  kind: ConflictKind;
  view: Loader;
  /** In lookup order. */
  sources: Source[];
  order: Order;
  /** Internal class names, resource paths or packages. */
  names: string[];
  clashes: ComparedClash[];
  findings: Finding[];
  advice: Advice[];
}

/** Gathers names into one group for each kind, view and list of sources. */
export class Grouper {
  private readonly byKey = new Map<string, Group>();

  constructor(private readonly idOf: (source: Source) => number) {}

  get groups(): Group[] {
    return [...this.byKey.values()];
  }

  add(kind: ConflictKind, view: Loader, sources: Source[], order: Order, name: string): Group {
    const key = `${kind} ${view.id} ${sources.map(this.idOf).join()}`;
    const group = this.byKey.get(key) ?? {
      kind,
      view,
      sources,
      order,
      names: [],
      clashes: [],
      findings: [],
      advice: [],
    };
    this.byKey.set(key, group);
    group.names.push(name);
    return group;
  }
}
