import type { Breakage, Conflict } from "./findings.js";
import type { ScanContext } from "./scan-result.js";

export interface ExplainResult extends ScanContext {
  /** One for each distinct linkage error, in the order of the log. */
  explanations: Explanation[];
  /** The conflicts that they name, with advice. */
  conflicts: Conflict[];
}

export interface Explanation {
  /** The simple name of the error's class. */
  error: string;
  message: string;
  /** Where in the log it first stands. */
  line: number;
  occurrences: number;
  cause: Cause;
}

/** A cause with a `conflict` is a duplicate's doing; the others say what was found in its place. */
export type Cause =
  /** The scan predicts this very error. */
  | { kind: "predicted"; conflict: string; breakages: Breakage[] }
  /** No scanned class makes the call, but the winner lacks what a hidden copy has. */
  | { kind: "hidden-has-it"; conflict: string; duplicate: string; member: string; failsWith: number; linksWith: number }
  /** The winner has it here, and a hidden copy lacks it: the trace came from a run in which that copy won. */
  | { kind: "other-order"; conflict: string; duplicate: string; member: string; failsWith: number; linksWith: number }
  /** The class that threw is a duplicate, and only its winning copy makes the failing reference. */
  | { kind: "stale-caller"; conflict: string; duplicate: string; needs: string; failsWith: number; linksWith: number }
  /** Two loaders each define the class. */
  | { kind: "two-loaders"; conflict: string; duplicate: string }
  /** A class in the message has copies that differ, but we cannot show that this is why. */
  | { kind: "possible"; conflict: string; duplicate: string }
  /** A module owns the package of a class that is only on the classpath. */
  | { kind: "owned-package"; conflict: string; className: string }
  /** No copy of the class has the member. */
  | { kind: "no-copy-has-it"; className: string; member: string; sources: number[] }
  /** The class is in no scanned source. */
  | { kind: "absent"; className: string }
  /** The class is in sources that the loader concerned cannot see. */
  | { kind: "invisible"; className: string; sources: number[] }
  /** The class was found, and its static initializer failed earlier. */
  | { kind: "failed-initializer"; className: string }
  /** The class, and the member if one is named, are fine on these inputs. */
  | { kind: "present"; className: string; sources: number[] }
  /** Nothing in the message is duplicated. */
  | { kind: "unrelated" };
