import type { Workspace } from "../sources/workspace.js";
import type { Launch } from "./launch.js";

/** The launches that an input describes, if it is an `@argfile` or something that a build left behind. */
export const readBuildFile: (input: string, workspace: Workspace) => Launch[] | undefined = () => undefined;
