import Ajv from "ajv";
import { readFileSync } from "node:fs";
import { createGenerator } from "ts-json-schema-generator";
import { expect, test, vi } from "vitest";
import * as api from "../src/index.js";
import { caller } from "./support/class-builder.js";
import { project } from "./support/project.js";
import { classclash, ROOT } from "./support/scanning.js";
import { jar, zip } from "./support/zip-builder.js";

const example = { cwd: ROOT, classpathFile: "fixtures/example/classpath.txt", jdk: false };
const schema = JSON.parse(readFileSync(`${ROOT}/dist/result.schema.json`, "utf8"));

test("the shipped schema is what the types give (npm run schema)", () => {
  const options = {
    path: `${ROOT}/src/result/index.ts`,
    tsconfig: `${ROOT}/tsconfig.json`,
    skipTypeCheck: true,
    additionalProperties: true,
  };
  expect(schema).toEqual(createGenerator(options).createSchema("ScanResult"));
});

test.each([{}, { quick: true }, { filter: "!com.acme.text.Padding" }])(
  "the result with %j fits the schema",
  async (options) => {
    const validate = new Ajv({ allowUnionTypes: true }).compile(schema);
    const result = await api.scan({ ...example, ...options });
    expect(result.conflicts).toHaveLength(1);
    expect(validate(result) || validate.errors).toBe(true);
  },
);

test("scan() prints nothing, and reports each phase", async () => {
  const writes = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, "write"));
  const phases = new Set();
  await api.scan({ ...example, onProgress: ({ phase }) => phases.add(phase) });
  for (const write of writes) expect(write).not.toHaveBeenCalled();
  vi.restoreAllMocks();
  expect([...phases]).toEqual(["opening", "comparing", "reading-callers", "resolving", "advising"]);
});

test("the public API is only this", () => {
  expect(Object.keys(api).sort()).toEqual([
    "ClassclashError",
    "abbreviateClassName",
    "classNames",
    "compileClassPatterns",
    "convertClassName",
    "explain",
    "isLegalClassName",
    "packageName",
    "parseClassName",
    "scan",
    "which",
  ]);
});

test("the built command, which reads callers on threads, finds what this thread finds alone", async () => {
  const callers = (name) =>
    jar(
      Object.fromEntries(
        Array.from({ length: 2500 }, (_, number) => [
          `${name}.C${number}`,
          caller(["invokevirtual", "lib.A", `m${number}`, "()V"]),
        ]),
      ),
    );
  const libraries = {
    "a.jar": callers("a"),
    "b.jar": callers("b"),
    "old.jar": jar({ "lib.A": {} }),
    "new.jar": jar({ "lib.A": { methods: ["m7", "m2499"] } }),
  };
  const cwd = project({
    "shop.war": zip(
      Object.entries(libraries).map(([name, bytes]) => [`WEB-INF/lib/${name}`, bytes, { stored: name === "a.jar" }]),
    ),
  });
  const result = await api.scan({ cwd, inputs: ["shop.war"], jdk: false });
  expect(result.breakages).toHaveLength(4);
  expect(JSON.parse(classclash(["shop.war", "--no-jdk", "-f", "json"], { cwd }).stdout)).toEqual(result);
});

test("the built command, which lists jars on a second thread, finds what this thread finds alone", async () => {
  const one = (number) =>
    jar(Object.fromEntries(Array.from({ length: 40 }, (_, own) => [`é${number >> 1}.C${own}`, {}])));
  const jars = Array.from({ length: 600 }, (_, number) => [
    `lib/${number}.jar`,
    number % 100 === 99 ? "no zip" : one(number),
  ]);
  const cwd = project(Object.fromEntries(jars));
  const result = await api.scan({ cwd, inputs: ["lib"], jdk: false });
  expect([result.conflicts.length, result.notices.length]).toEqual([294, 7]);
  expect(JSON.parse(classclash(["lib", "--no-jdk", "-f", "json"], { cwd }).stdout)).toEqual(result);
});
