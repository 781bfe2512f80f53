import type { ScanResult, Unchecked } from "../../result/index.js";
import type { Store } from "../../sources/store.js";
import type { Model } from "../model.js";
import type { Findings } from "./findings.js";
import { describeLoaders, describeSources } from "./sources.js";

/** The result before any policy: the verdict in its summary is still to be filled in. */
export function toScanResult(model: Model, findings: Findings, quick: boolean): ScanResult {
  const { jdk } = model.tree;
  const stores = scannedStores(model);
  const sources = describeSources(model);
  const unchecked: Unchecked[] = quick ? ["comparison", "breakages", "advice"] : [];
  return {
    schemaVersion: 1,
    summary: {
      passed: true,
      failOn: "never",
      jars: stores.filter(({ kind }) => kind === "jar").length,
      directories: stores.filter(({ kind }) => kind === "directory").length,
      classes: stores.reduce((sum, store) => sum + model.classes.contentsOf(store).names.length, 0),
      conflicts: { breaking: 0, different: 0, harmless: 0, info: 0 },
      hidden: { filter: 0, ignore: 0, baseline: 0 },
    },
    jdk: jdk ? { home: jdk.home, version: jdk.version } : null,
    release: model.release ?? null,
    unchecked: jdk ? unchecked : [...unchecked, "jdk"],
    baseline: null,
    loaders: describeLoaders(model),
    sources,
    ...findings,
    notices: model.workspace.notices,
  };
}

/** Each jar and directory once, the JDK aside. */
export function scannedStores(model: Model): Store[] {
  return [
    ...new Set(model.sources.filter((source) => model.loaderOf(source).role !== "jdk").map(({ store }) => store)),
  ];
}
