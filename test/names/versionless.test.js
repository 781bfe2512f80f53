import { expect, test } from "vitest";
import { versionless } from "../../src/names/versionless.js";

// Baselines store these answers, so none may change.
test.each([
  ["guava-33.0.0-jre", "guava"],
  ["guava-r09", "guava"],
  ["commons-lang3-3.17.0", "commons-lang3"],
  ["spark-core_2.12-3.5.6", "spark-core"],
  ["org.eclipse.osgi_3.1.0.v20200101", "org.eclipse.osgi"],
  ["cart-1.0-20240101.123456-3", "cart"],
  ["cart-SNAPSHOT", "cart"],
  ["cart-a1b2c3d", "cart"],
  ["shop##002", "shop"],
  ["log4j", "log4j"],
  ["hibernate-c3p0", "hibernate-c3p0"],
  ["lib-3d", "lib-3d"],
])("%s is %s", (name, expected) => {
  expect(versionless(name)).toBe(expected);
});
