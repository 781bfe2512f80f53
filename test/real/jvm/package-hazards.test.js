import { expect, test } from "vitest";
import { explain, scan } from "../../../src/index.js";
import { ACC } from "../../support/class-builder.js";
import { project } from "../../support/project.js";
import { jar, manifest } from "../../support/zip-builder.js";
import { JDK, run } from "../support/java.js";
import { runAll } from "../support/oracle.js";

const main = {
  "app.Main": {
    methods: [
      {
        name: "run",
        access: ACC.PUBLIC | ACC.STATIC,
        code: [
          ["class", "p.A"],
          ["class", "p.B"],
        ],
      },
    ],
  },
};

async function expectAgreement(cwd, rows) {
  const classpaths = rows.map(([jars]) => ["main.jar", ...jars]);
  const outcomes = runAll(
    classpaths.map((classpath) => ({ main: "app.Main", classpath })),
    { cwd },
  );
  for (const [number, classpath] of classpaths.entries()) {
    const { error, trace } = outcomes[number];
    const { breakages, conflicts } = await scan({ cwd, classpath, jdk: JDK.home });
    expect(
      breakages.map((breakage) => breakage.error),
      classpath.join(),
    ).toEqual(error ? [error] : []);
    expect(conflicts.filter(({ severity }) => severity === "breaking").map(({ kind }) => kind)).toEqual(
      rows[number].slice(1),
    );
    if (error)
      expect((await explain(trace, { cwd, classpath, jdk: false })).explanations[0].cause.kind).toBe("predicted");
  }
}

test("a package across signers fails, unless they are the same or one jar is wholly hidden", async () => {
  const [a, b, both] = [jar({ "p.A": {} }), jar({ "p.B": {} }), jar({ "p.A": {}, "p.B": {} })];
  const cwd = project({
    "main.jar": jar(main),
    "a-one.jar": a,
    "b-one.jar": b,
    "b-two.jar": b,
    "b.jar": b,
    "both-one.jar": both,
  });
  const keystore = ["-keystore", "keys", "-storepass", "fixture"];
  for (const alias of ["one", "two"])
    run(JDK.tool("keytool"), ["-genkeypair", "-keyalg", "EC", "-alias", alias, "-dname", `CN=${alias}`, ...keystore], {
      cwd,
    });
  for (const name of ["a-one", "b-one", "b-two", "both-one"])
    run(JDK.tool("jarsigner"), [...keystore, `${name}.jar`, name.split("-")[1]], { cwd });
  await expectAgreement(cwd, [
    [["a-one.jar", "b.jar"], "signers"],
    [["a-one.jar", "b-two.jar"], "signers"],
    [["b.jar", "both-one.jar"], "signers"],
    [["a-one.jar", "b-one.jar"]],
    [["both-one.jar", "b.jar"]],
  ]);
});

test("a sealed package fails with classes from a second jar", async () => {
  const sections = (text) => ({ "META-INF/MANIFEST.MF": `Manifest-Version: 1.0\n${text}` });
  const cwd = project({
    "main.jar": jar(main),
    "b.jar": jar({ "p.B": {} }),
    "sealed.jar": jar({ "p.A": {} }, manifest({ Sealed: "true" })),
    "package-sealed.jar": jar({ "p.A": {} }, sections("\nName: p/\nSealed: true\n")),
    "exempt.jar": jar({ "p.A": {} }, sections("Sealed: true\n\nName: p/\nSealed: false\n")),
    "whole.jar": jar({ "p.A": {}, "p.B": {} }, manifest({ Sealed: "true" })),
  });
  await expectAgreement(cwd, [
    [["sealed.jar", "b.jar"], "sealed"],
    [["b.jar", "package-sealed.jar"], "sealed"],
    [["exempt.jar", "b.jar"]],
    [["whole.jar", "b.jar"]],
  ]);
});
