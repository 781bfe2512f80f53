import { describe, expect, test } from "vitest";
import { NEIGHBOURS, ODD_JARS } from "../../support/odd-jars.js";
import { project } from "../../support/project.js";
import { JDKS } from "../support/java.js";
import { marksOnJvm } from "./origins.js";

// test/sources/odd-jars.test.js holds us to the same marks.
describe.each(JDKS)("Java $release", (jdk) => {
  test.each(ODD_JARS)("%s", (_, bytes, mark) => {
    expect(marksOnJvm("odd.jar:next.jar", ["p.A"], project({ "odd.jar": bytes, ...NEIGHBOURS }), jdk)).toEqual([mark]);
  });
});
