import { expect, test } from "vitest";
import { hashName } from "../../src/classfile/hashes.js";
import { runs } from "../support/class-builder.js";
import { scanFiles } from "../support/scanning.js";
import { jar } from "../support/zip-builder.js";

/** A class of each package, whose names have one hash in the class table. */
function collidingNames(first: string, second: string): [string, string] {
  const names = new Map<number, string>();
  for (let number = 0; ; number++) {
    names.set(hashName(`${first}/C${number}`), `${first}.C${number}`);
    const twin = names.get(hashName(`${second}/D${number}`));
    if (twin) return [twin, `${second}.D${number}`];
  }
}

const [OURS, OTHER] = collidingNames("user", "other");
const GONE = ["invokevirtual", "lib.Lib", "gone", "()V"] as const;

test("a jar does not count as used by one that names another class with the same hash", async () => {
  const { conflicts } = await scanFiles(
    {
      "user.jar": jar({ [OURS]: runs([GONE]) }),
      "lib.jar": jar({ "lib.Lib": {} }),
      "top.jar": jar({ "top.Top": runs([["new", OTHER]]) }),
    },
    { linkage: true },
  );
  expect(conflicts).toMatchObject([{ kind: "version", severity: "breaking" }]);
});

test.each([
  [OURS, "reached"],
  [OTHER, "unreached"],
])("of two classes with one hash, a path leads only to the one that is named: %s", async (named, reach) => {
  const { breakages } = await scanFiles({
    "user.jar": jar({ [OURS]: { ...runs([GONE]), access: 0 }, "user.Top": runs([["checkcast", named]]), [OTHER]: {} }),
    "old.jar": jar({ "lib.Lib": {} }),
    "new.jar": jar({ "lib.Lib": { methods: ["gone"] } }),
  });
  expect(breakages).toMatchObject([{ caller: OURS, reach }]);
});
