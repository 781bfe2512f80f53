import { expect, test } from "vitest";
import { ScanControl } from "../../../src/base/scan-control.js";
import { RowWriter } from "../../../src/classfile/row-writer.js";
import { chooseJdk } from "../../../src/sources/jdk/open-jdk.js";
import { OpenFiles } from "../../../src/sources/open/open-files.js";
import { expectRowsToAgree } from "../../support/rows.js";
import { JDKS } from "../support/java.js";

// They have what the tests' own class builder cannot write: switches, lambdas, nests, sealed classes and records.
test("the rows of a JDK's compiler and tools hold what the plain parser reads", async () => {
  const openFiles = new OpenFiles(".", new ScanControl({}));
  const entries = chooseJdk(JDKS.at(-1)?.home, openFiles)?.stores.flatMap((store) => store.entries()) ?? [];
  const classes = entries.filter(({ name }) => /^(com\/sun\/tools|jdk)\/.*\.class$/.test(name));
  expect(classes.length).toBeGreaterThan(5000);
  const writer = new RowWriter();
  for (let start = 0; start < classes.length; start += 200) {
    const files = classes.slice(start, start + 200).map((entry) => entry.store.read(entry));
    expectRowsToAgree(writer, files);
  }
  await openFiles.close();
});
