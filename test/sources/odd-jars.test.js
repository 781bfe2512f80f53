import { expect, test } from "vitest";
import { marksPredicted } from "../support/marks.js";
import { NEIGHBOURS, ODD_JARS } from "../support/odd-jars.js";
import { project } from "../support/project.js";

test.each(ODD_JARS.map(([fault, bytes, mark, notice]) => ({ fault, bytes, mark, notice })))(
  "$fault",
  async ({ bytes, mark, notice }) => {
    const { marks, notices } = await marksPredicted(
      "odd.jar:next.jar",
      ["p.A"],
      project({ "odd.jar": bytes, ...NEIGHBOURS }),
      17,
    );
    expect(marks).toEqual([[mark]]);
    expect(notices.map(({ kind }) => kind)).toEqual(notice ? [notice] : []);
  },
);
