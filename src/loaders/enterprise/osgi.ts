import { sourceOf } from "../../classpath/source.js";
import { jarFacts } from "../../sources/jar-facts.js";
import type { Tree } from "../../sources/store.js";
import type { Step } from "../loader.js";
import { folderOf, own } from "./steps.js";

/** One comma-separated piece of an OSGi header. A directive's key keeps its colon: `location:`. */
export interface Clause {
  names: string[];
  parameters: Map<string, string>;
}

export function parseClauses(header = ""): Clause[] {
  return (header.match(/(?:[^,"]|"[^"]*")+/g) ?? []).map((text) => {
    const clause: Clause = { names: [], parameters: new Map() };
    for (const piece of text.match(/(?:[^;"]|"[^"]*")+/g) ?? []) {
      const equals = piece.indexOf("=");
      if (equals < 0) clause.names.push(piece.trim());
      else
        clause.parameters.set(
          piece.slice(0, equals).trim(),
          piece
            .slice(equals + 1)
            .replaceAll('"', "")
            .trim(),
        );
    }
    return clause;
  });
}

/** The packages, with slashes, that a bundle offers to an importer that sets no attributes. */
export function exportedPackages(bundle: Tree): string[] {
  return parseClauses(jarFacts(bundle).manifest?.main.get("export-package"))
    .filter(({ parameters }) => !parameters.has("mandatory:"))
    .flatMap(({ names }) => names.map((name) => name.replaceAll(".", "/")));
}

/** A step for each bundle that exports a wanted package. Of two exporters, the framework may wire either. */
export function bundleSteps(bundles: Tree[], rule: string, isWanted: (folder: string) => boolean = () => true): Step[] {
  return bundles
    .map((bundle) => ({ bundle, packages: new Set(exportedPackages(bundle).filter(isWanted)) }))
    .filter(({ packages }) => packages.size > 0)
    .map(({ bundle, packages }, position) => ({
      ...own([sourceOf(bundle, { own: false })], rule),
      only: (path: string) => packages.has(folderOf(path)),
      tiedWithPrevious: position > 0,
    }));
}
