import { expect, onTestFinished, test, vi } from "vitest";
import { Screen } from "../../src/checks/versions/screen.js";
import { ACC, classes, classFile, type ClassSpec } from "../support/class-builder.js";
import { randomFrom } from "../support/random.js";
import { CLASSES, randomReferences } from "../support/random-library.js";
import { scanFiles } from "../support/scanning.js";
import { zip } from "../support/zip-builder.js";

const OPTIONS = { linkage: true, release: 17 };

/** A random library and its callers, spread over two jars. Some classes are left out, closed to others or unloadable. */
function randomJars(seed: number) {
  const random = randomFrom(seed);
  const { winner, callers } = randomReferences(seed);
  const closed = (spec: ClassSpec): ClassSpec =>
    random.pick([
      { ...spec, access: (spec.access ?? ACC.PUBLIC) & ~ACC.PUBLIC },
      { ...spec, access: (spec.access ?? ACC.PUBLIC) | ACC.FINAL },
      { ...spec, methods: [{ name: "f", access: ACC.PUBLIC | ACC.FINAL }] },
      { ...spec, version: 99 },
    ]);
  const library = random
    .some(Object.entries(winner), 0.95)
    .map(([name, spec]) => [name, random.chance(0.1) ? closed(spec) : spec] as const);
  const all = [...library, ...Object.entries(callers)];
  const first = random.some(all, 0.5);
  const second = all.filter((one) => !first.includes(one));
  const misnamed = random.chance(0.2)
    ? { [`${random.pick(CLASSES).replace(".", "/")}.class`]: classFile("a.Other") }
    : {};
  return {
    "first.jar": zip({ ...classes(Object.fromEntries(first)), ...misnamed }),
    "second.jar": zip(classes(Object.fromEntries(second))),
  };
}

test("what passes the screen would have given no finding, and no reference to an absent library", async () => {
  const tests = (["passes", "fits", "allows"] as const).map((name) => vi.spyOn(Screen.prototype, name));
  onTestFinished(() => tests.forEach((one) => one.mockRestore()));
  let [passed, breakages, absent] = [0, 0, 0];
  for (let seed = 1; seed <= 150; seed++) {
    const files = randomJars(seed);
    for (const one of tests) one.mockReset();
    const screened = await scanFiles(files, OPTIONS);
    passed += tests[0]?.mock.results.filter(({ value }) => value === true).length ?? 0;
    breakages += screened.breakages.length;
    absent += screened.absentReferences?.count ?? 0;
    for (const one of tests) one.mockReturnValue(false);
    expect(screened, `seed ${seed}`).toEqual(await scanFiles(files, OPTIONS));
  }
  expect(Math.min(passed, breakages)).toBeGreaterThan(500);
  expect(absent).toBeGreaterThan(0);
});
