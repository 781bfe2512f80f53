import type { Launch } from "../classpath/launch.js";
import { Walker } from "../classpath/walker.js";
import type { LoaderTree } from "./loader-tree.js";

/** Adds the loader of one JVM that a build or command line started. */
export async function describeLaunch(launch: Launch, tree: LoaderTree): Promise<void> {
  const walker = new Walker(tree.workspace);
  for (const element of launch.classpath) await walker.addElement(element, launch);
  tree.addSystemLoader(
    { id: "app", role: "application", description: "application classpath", checked: true },
    walker.sources,
  );
}
