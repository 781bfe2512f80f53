import Ajv from "ajv";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scan } from "../src/index.js";
import { ROOT } from "./support/scanning.js";

const example = { cwd: ROOT, classpathFile: "fixtures/example/classpath.txt", jdk: false };

test("the result fits the shipped schema", async () => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(
    JSON.parse(readFileSync(`${ROOT}/dist/result.schema.json`, "utf8")),
  );
  const result = await scan(example);
  expect(result.breakages).toHaveLength(1);
  expect(validate(result) || validate.errors).toBe(true);
});
