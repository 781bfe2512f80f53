import { createRequire } from "node:module";

/**
 * Loads a CommonJS dependency at its first use. Most runs need few of ours, and each costs tens of milliseconds.
 * Callers cast the result to `typeof import("the-package")`. They pass a literal, so that a build can bundle it.
 */
export const lazyRequire: (name: string) => unknown = createRequire(import.meta.url);
