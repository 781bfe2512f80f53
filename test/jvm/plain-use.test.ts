import { expect, test } from "vitest";
import { referencesFromRow } from "../../src/classfile/references.js";
import { hashName } from "../../src/classfile/hashes.js";
import { withInputs } from "../../src/commands/open-inputs.js";
import type { ClassLookup } from "../../src/jvm/class-lookup.js";
import { linkerOf } from "../../src/jvm/linker.js";
import { canUseOwn } from "../../src/jvm/plain-use.js";
import { resolveIn } from "../../src/jvm/resolve.js";
import { project } from "../support/project.js";
import { randomReferences } from "../support/random-library.js";
import { jar } from "../support/zip-builder.js";

/** The full rules' outcome for each reference that the shortcut lets through. */
function outcomesOfShortcut(lookup: ClassLookup, owners: string[], callers: string[]): unknown[] {
  const linker = linkerOf(lookup);
  const typesOf = (names: string[]) =>
    lookup.tree.views.flatMap((view) => names.flatMap((name) => linker.type(view, name.replace(".", "/")) ?? []));
  const outcomes: unknown[] = [];
  for (const caller of typesOf(callers)) {
    caller.row.someReference((hash, id, uses) => {
      const owner = typesOf(owners).find(({ name }) => hashName(name) === hash);
      if (!owner) return false;
      for (const reference of referencesFromRow(owner.name, id, uses)) {
        if (id !== undefined && canUseOwn(owner.row, id, uses))
          outcomes.push(resolveIn(linker, owner, owner, reference));
      }
      return false;
    });
  }
  return outcomes;
}

test("a reference that the shortcut lets through links by the full rules", async () => {
  let checked = 0;
  for (let seed = 1; seed <= 100; seed++) {
    const { winner, callers } = randomReferences(seed);
    const options = {
      cwd: project({ "a.jar": jar({ ...winner, ...callers }) }),
      inputs: ["a.jar"],
      jdk: false as const,
    };
    const outcomes = await withInputs(options, (lookup) =>
      Promise.resolve(outcomesOfShortcut(lookup, Object.keys(winner), Object.keys(callers))),
    );
    expect(
      outcomes.filter((outcome) => outcome !== "links"),
      `seed ${seed}`,
    ).toEqual([]);
    checked += outcomes.length;
  }
  expect(checked).toBeGreaterThan(500);
});
