import { expect, test } from "vitest";
import { LIMIT_CASES } from "../support/limit-cases.js";
import { scanFiles } from "../support/scanning.js";

test.each(Object.entries(LIMIT_CASES))(
  "past the %s limit the scan is refused, whatever --fail-on says",
  async (title, makeCase) => {
    const { files, inputs } = makeCase();
    await expect(scanFiles(files, { inputs, failOn: "never" })).rejects.toMatchObject({
      code: "limit",
      message: expect.stringContaining(`the ${title} limit`),
    });
  },
);
