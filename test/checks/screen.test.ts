import { afterEach, describe, expect, test, vi } from "vitest";
import { ALL_IN_DOUBT, Screen } from "../../src/checks/versions/screen.js";
import { scan } from "../../src/index.js";
import { ACONST_NULL, classes, classFile, runs } from "../support/class-builder.js";
import { project } from "../support/project.js";
import { randomFrom } from "../support/random.js";
import { TANGLED_NAMES, tangledClass } from "../support/tangled-classes.js";
import { jar, zip } from "../support/zip-builder.js";

const OPTIONS = { config: "classclash.json", linkage: true, jdk: false as const, release: 17 };
const JARS = ["first.jar", "second.jar", "third.jar"];

/** Three jars, on one classpath or in two loaders. A few classes are in two of them, in none, or under another's name. */
function randomProject(seed: number): string {
  const random = randomFrom(seed);
  const files: Record<string, Buffer>[] = JARS.map(() => ({}));
  for (const name of TANGLED_NAMES) {
    for (let copies = random.chance(0.1) ? random.pick([0, 2, 2, 2]) : 1; copies > 0; copies--) {
      const misnamed = { [`${name.replace(".", "/")}.class`]: classFile("a.Other") };
      Object.assign(
        random.pick(files),
        random.chance(0.01) ? misnamed : classes({ [name]: tangledClass(random, name) }),
      );
    }
  }
  const delegation = random.pick(["parent-first", "self-first"]);
  const loaders = random.chance(0.7)
    ? [{ id: "app", classpath: JARS }]
    : [
        { id: "shared", classpath: JARS.slice(2) },
        { id: "app", parent: "shared", delegation, classpath: JARS.slice(0, 2) },
      ];
  return project({
    ...Object.fromEntries(JARS.map((name, number) => [name, zip(files[number] ?? {})])),
    "classclash.json": JSON.stringify({ loaders }),
  });
}

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

describe.each([
  ["WebAssembly", 250],
  ["JavaScript", 20],
])("as %s", (form, seeds) => {
  test("linking only what the screen doubts gives the result of linking everything", async () => {
    if (form === "JavaScript") vi.stubGlobal("WebAssembly", undefined);
    const screen = vi.spyOn(Screen.prototype, "doubtsAbout");
    let [passed, conflicts, absent] = [0, 0, 0];
    for (let seed = 1; seed <= seeds; seed++) {
      const options = { cwd: randomProject(seed), ...OPTIONS };
      screen.mockReset();
      const screened = await scan(options);
      passed += screen.mock.results.filter(({ value }) => value === undefined).length;
      conflicts += screened.conflicts.filter(({ kind }) => kind === "version").length;
      absent += screened.absentReferences?.count ?? 0;
      screen.mockReturnValue(ALL_IN_DOUBT);
      expect(screened, `seed ${seed}`).toEqual(await scan(options));
    }
    expect(Math.min(passed, conflicts, absent)).toBeGreaterThan(seeds);
  });
});

test("a parent's class inherits from the parent's copy, whatever the child has", async () => {
  const loaders = [
    { id: "shared", classpath: ["parent.jar"] },
    { id: "app", parent: "shared", delegation: "self-first", classpath: ["child.jar"] },
  ];
  const cwd = project({
    "parent.jar": jar({ "a.Base": {}, "a.Middle": { superName: "a.Base" } }),
    "child.jar": jar({
      "a.Base": { methods: ["f"] },
      "b.User": runs([ACONST_NULL, ["invokevirtual", "a.Middle", "f", "()V"]]),
    }),
    "classclash.json": JSON.stringify({ loaders }),
  });
  const { breakages } = await scan({ cwd, ...OPTIONS });
  expect(breakages).toMatchObject([{ error: "NoSuchMethodError", caller: "b.User", target: "a.Middle" }]);
});
