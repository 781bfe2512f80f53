/** Every fix was checked by resolving again as if it were done. */
export type Advice = RemoveAdvice | ReorderAdvice | ConfigureAdvice | NoSafeFix;

export interface RemoveAdvice {
  kind: "remove";
  sources: number[];
  /** Sources that only they bring in, by `Class-Path` or in Maven. The fix holds whether these go or stay. */
  takesAlong: number[];
  /** Classes that go with them. No scanned class refers to one, and no service file lists one. */
  lostClasses: number;
  /** Resources that go with them, routine files aside. */
  lostResources: number;
  /** True when the server's copy takes over, which Maven calls `provided` scope. */
  provided: boolean;
  /** With `--maven`: how to remove each source in the POM. */
  maven?: MavenRemoval[];
}

export interface MavenRemoval {
  source: number;
  /** `group:artifact` to remove. */
  artifact: string;
  /** True if the POM declares it itself. */
  direct: boolean;
  /** `group:artifact` of each direct dependency that brings it in, and so needs the exclusion. */
  broughtBy: string[];
}

export interface ReorderAdvice {
  kind: "reorder";
  first: number;
  before: number;
}

export interface ConfigureAdvice {
  kind: "configure";
  /** What the fragment does. */
  setting: "parent-first" | "application-first" | "exclude-module" | "prefer-packages";
  /** The descriptor to put it in. */
  file: string;
  fragment: string;
  /** The source that then wins. */
  winner: number;
}

export interface NoSafeFix {
  kind: "no-safe-fix";
  /** Why each source cannot go. */
  needs: Need[];
}

export interface Need {
  source: number;
  /** One example from each source that needs it, the user's own first. */
  neededBy: Dependent[];
  /** Classes that no other source has. */
  uniqueClasses: number;
}

export interface Dependent {
  source: number;
  /** A binary class name, or the path of a service file. */
  caller: string;
  /** The class or member that it needs, written as Java. */
  needs: string;
}
