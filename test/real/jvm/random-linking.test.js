import { expect, test } from "vitest";
import { scan } from "../../../src/index.js";
import { ACC, ACONST_NULL, ALOAD_0, classes, DUP, INTERFACE } from "../../support/class-builder.js";
import { project, writeFiles } from "../../support/project.js";
import { randomFrom } from "../../support/random.js";
import { jar } from "../../support/zip-builder.js";
import { JDKS } from "../support/java.js";
import { runAll } from "../support/oracle.js";

const LIBRARIES = Number(process.env.LIBRARIES ?? 40);
const INTERFACES = ["a.I0", "a.I1", "b.I2"];
const CLASSES = ["a.C0", "b.C1", "a.C2", "b.C3"];
const VISIBILITIES = [ACC.PUBLIC, ACC.PUBLIC, ACC.PUBLIC, ACC.PROTECTED, 0, ACC.PRIVATE];

/** A random hierarchy in which every class loads; only references into it can fail. */
function randomLibrary(random) {
  const members = (names, access) => random.some(names, 0.45).map((name) => ({ name, access: access() }));
  const interfaceOf = (number) => ({
    access: INTERFACE,
    interfaces: random.some(INTERFACES.slice(0, number), 0.4),
    fields: members(["x"], () => ACC.PUBLIC | ACC.STATIC | ACC.FINAL),
    methods: members(["f", "g"], () => ACC.PUBLIC | random.pick([0, 0, ACC.ABSTRACT, ACC.ABSTRACT, ACC.STATIC])),
  });
  const classOf = (number) => {
    const superName = number > 0 && random.chance(0.7) ? random.pick(CLASSES.slice(0, number)) : "java.lang.Object";
    const isAbstract = random.chance(0.25);
    const kinds = [0, 0, 0, ACC.STATIC];
    const methodAccess = () =>
      isAbstract && random.chance(0.4) ? ACC.PUBLIC | ACC.ABSTRACT : random.pick(VISIBILITIES) | random.pick(kinds);
    return {
      access: ACC.PUBLIC | (isAbstract ? ACC.ABSTRACT : 0),
      superName,
      interfaces: random.some(INTERFACES, 0.3),
      fields: members(
        ["x", "y"],
        () => random.pick(VISIBILITIES) | random.pick([0, ACC.STATIC]) | random.pick([0, 0, ACC.FINAL]),
      ),
      methods: [
        { name: "<init>", code: [ALOAD_0, ["invokespecial", superName, "<init>", "()V"]] },
        ...members(["f", "g"], methodAccess),
      ],
    };
  };
  return Object.fromEntries([
    ...INTERFACES.map((name, number) => [name, interfaceOf(number)]),
    ...CLASSES.map((name, number) => [name, classOf(number)]),
  ]);
}

/** One instruction on a null receiver, which the JVM resolves before it throws NullPointerException. */
function randomInstruction(random) {
  const owner = random.pick([...INTERFACES, ...CLASSES]);
  const [field, method, onInterface] = [random.pick(["x", "y"]), random.pick(["f", "g"]), INTERFACES.includes(owner)];
  return random.pick([
    [["getstatic", owner, field, "I"]],
    [0x03, ["putstatic", owner, field, "I"]],
    [ACONST_NULL, ["getfield", owner, field, "I"]],
    [ACONST_NULL, 0x03, ["putfield", owner, field, "I"]],
    [["invokestatic", owner, method, "()V", onInterface]],
    [ACONST_NULL, [onInterface ? "invokeinterface" : "invokevirtual", owner, method, "()V"]],
    [ACONST_NULL, [onInterface ? "invokeinterface" : "invokevirtual", owner, method, "()V"]],
    [["new", owner]],
  ]);
}

/** A breakage about the class that receives a call, not about the reference. */
const isSelection = ({ cause, target, caller }, callers) =>
  ["not-implemented", "conflicting-defaults"].includes(cause) || callers[caller].methods[0].code.at(-1)[1] !== target;

const runs = (code, superName) => ({ superName, methods: [{ name: "run", access: ACC.PUBLIC | ACC.STATIC, code }] });
const linkError = ({ error }) => (error === "NullPointerException" ? null : error);

test.each(JDKS)("on random libraries we predict exactly the references that fail on Java $release", async (jdk) => {
  let [failing, passing, unimplemented] = [0, 0, 0];
  const cwd = project();
  const cases = [];
  for (let seed = 1; seed <= LIBRARIES; seed++) {
    const random = randomFrom(seed);
    const [winner, fresh] = [randomLibrary(random), randomLibrary(random)];
    const hidden = Object.fromEntries(
      Object.keys(winner).map((name) => [name, random.chance(0.5) ? winner[name] : fresh[name]]),
    );
    const callers = Object.fromEntries(
      random.times(40, (number) => [
        `${random.pick(["a", "b", "c"])}.K${number}`,
        runs(randomInstruction(random), random.chance(0.3) ? random.pick(CLASSES) : undefined),
      ]),
    );
    writeFiles(`${cwd}/${seed}`, { "winner.jar": jar(winner), "hidden.jar": jar(hidden), ...classes(callers, "app/") });
    const [app, first, second] = ["app", "winner.jar", "hidden.jar"].map((name) => `${seed}/${name}`);
    const { breakages } = await scan({ cwd, classpath: [app, first, second], jdk: false, release: jdk.release });
    const direct = breakages.filter((one) => !isSelection(one, callers));
    const selections = breakages.filter((one) => isSelection(one, callers) && CLASSES.includes(one.target));
    for (const main of Object.keys(callers))
      cases.push({
        seed,
        main,
        breakages: direct,
        classpaths: [
          [app, first, second],
          [app, second, first],
        ],
      });

    // A missing implementation needs a real receiver: these programs make the very calls that we blame.
    for (const [number, { error, target, member, caller, reference }] of selections.entries()) {
      const call = callers[caller].methods[0].code.at(-1);
      const main = `${caller.split(".")[0]}.Select${number}`;
      const code = [
        ["new", target],
        DUP,
        ["invokespecial", target, "<init>", "()V"],
        [reference, call[1], member.name, "()V"],
      ];
      writeFiles(`${cwd}/${seed}`, classes({ [main]: runs(code) }, "select/"));
      cases.push({ seed, main, selection: error, classpaths: [[`${seed}/select`, first, second]] });
    }
  }

  const outcomes = runAll(
    cases.flatMap(({ main, classpaths }) => classpaths.map((classpath) => ({ main, classpath }))),
    { cwd, jdk },
  );
  for (const { seed, main, breakages, selection, classpaths } of cases) {
    const [asListed, swapped] = outcomes.splice(0, classpaths.length);
    const context = `${main} with seed ${seed}: ${asListed.trace}`;
    if (selection) {
      expect.soft(asListed.error, context).toBe(selection);
      unimplemented++;
      continue;
    }
    // The verifier minds a protected member reached through a superclass; that is no linking error.
    if ([asListed.error, swapped.error].includes("VerifyError")) continue;
    const predicted = breakages.filter((breakage) => breakage.caller === main).map(({ error }) => error);
    const expected = linkError(asListed) && !linkError(swapped) ? [linkError(asListed)] : [];
    // One hidden class alone may cure what the whole hidden jar does not, so we may predict more, but never wrongly.
    if (expected.length > 0 || predicted.length === 0) expect.soft(predicted, context).toEqual(expected);
    else expect.soft(predicted, context).toEqual([linkError(asListed)]);
    if (predicted.length > 0) failing++;
    else passing++;
  }
  expect(Math.min(failing, passing)).toBeGreaterThan(2 * LIBRARIES);
  expect(unimplemented).toBeGreaterThan(LIBRARIES / 10);
  console.log(
    `Java ${jdk.release}: ${failing} failing references, ${passing} others and ${unimplemented} missing implementations agree`,
  );
});
