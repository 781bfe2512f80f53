import { test } from "vitest";
import { expectInstallWorks, freshRepository } from "../../real/package/support.js";

test("it installs from a git URL", () => {
  expectInstallWorks(`git+file://${freshRepository()}`);
});
