import { expect, onTestFinished, test, vi } from "vitest";
import type { ScanResult } from "../../src/index.js";
import { SettledOrders } from "../../src/jvm/settled-orders.js";
import { ACC, caller, INTERFACE, type ClassSpec } from "../support/class-builder.js";
import { randomFrom } from "../support/random.js";
import { scanFiles } from "../support/scanning.js";
import { jar } from "../support/zip-builder.js";

const ORDERS = ["012", "021", "102", "120", "201", "210"];
const INTERFACES = ["lib.I", "lib.J", "lib.K"];

/** Three jars with some of the same interfaces, alike or not, and classes that implement them. */
function randomJars(seed: number) {
  const random = randomFrom(seed);
  const interfaceAt = (number: number): ClassSpec => ({
    access: INTERFACE,
    interfaces: random.some(INTERFACES.slice(0, number), 0.7),
    methods: random
      .some(["f", "g"])
      .map((name) => ({ name, access: ACC.PUBLIC | (random.chance(0.2) ? ACC.ABSTRACT : 0) })),
  });
  const usual = INTERFACES.map((_, number) => interfaceAt(number));
  const library = (holdsAll: boolean) => {
    const specs = INTERFACES.map((name, at) => [name, random.chance(0.6) ? usual[at] : interfaceAt(at)] as const);
    return jar(Object.fromEntries(holdsAll ? specs : random.some(specs, 0.8)) as Record<string, ClassSpec>);
  };
  const calls = INTERFACES.flatMap((owner) =>
    ["f", "g"].map((name) => ["invokeinterface", owner, name, "()V"] as const),
  );
  const user = jar({
    "app.Main": caller(...calls),
    "app.One": { interfaces: random.some(INTERFACES, 0.8) },
    "app.Two": { interfaces: random.some(INTERFACES, 0.8).reverse() },
  });
  return { "user.jar": user, "lib/0.jar": library(true), "lib/1.jar": library(false), "lib/2.jar": library(false) };
}

const failures = ({ breakages }: ScanResult) =>
  breakages.map(({ cause, target, member }) => `${cause} ${target} ${member?.name ?? ""}`);

test("copies that link alike are one class, whichever jar a later choice puts first", async () => {
  const base = { access: INTERFACE, methods: ["f"] };
  const files = {
    "user.jar": jar({
      "app.Main": caller(["invokeinterface", "lib.I", "f", "()V"]),
      "app.Both": { interfaces: ["lib.I", "lib.J"] },
    }),
    "lib/1.jar": jar({ "lib.I": base, "lib.J": { ...base, interfaces: ["lib.I"] } }),
    "lib/2.jar": jar({ "lib.I": base, "lib.J": { access: INTERFACE, interfaces: ["lib.I"] } }),
  };
  // Without the shortcut, so that the orders themselves are tried.
  const mayFail = vi.spyOn(SettledOrders.prototype, "mayFail").mockReturnValue(true);
  onTestFinished(() => mayFail.mockRestore());
  expect((await scanFiles(files, { classpath: "user.jar:lib/*" })).breakages).toEqual([]);
  expect(mayFail).toHaveBeenCalled();
});

test("what an open order reports fails in some fixed order, and the quick answer loses nothing", async () => {
  const mayFail = vi.spyOn(SettledOrders.prototype, "mayFail");
  onTestFinished(() => mayFail.mockRestore());
  let found = 0;
  for (let seed = 1; seed <= 30; seed++) {
    const files = randomJars(seed);
    mayFail.mockReset();
    const open = await scanFiles(files, { classpath: "user.jar:lib/*" });
    mayFail.mockReturnValue(true);
    expect(await scanFiles(files, { classpath: "user.jar:lib/*" }), `seed ${seed}`).toEqual(open);
    const inFixed = [];
    for (const order of open.breakages.length > 0 ? ORDERS : []) {
      const classpath = `user.jar${order.replace(/./g, ":lib/$&.jar")}`;
      inFixed.push(...failures(await scanFiles(files, { classpath })));
    }
    expect(inFixed, `seed ${seed}`).toEqual(expect.arrayContaining(failures(open)));
    found += open.breakages.length;
  }
  expect(found).toBeGreaterThan(25);
});
