import fc from "fast-check";
import { expect, test } from "vitest";
import { scan } from "../../../src/index.js";
import { project } from "../../support/project.js";
import { jar } from "../../support/zip-builder.js";
import { java } from "../support/java.js";

const NAMES = ["api.A", "api.A$Inner", "api.spi.S", "impl.B", "javax.xml.XMLConstants", "javax.xml.Extra"];
/** Each pattern, and the same as a Java regular expression. */
const EXCEPTIONS = {
  "api.*": "api[.][^.]+",
  "api.**": "api[.].+",
  "api.A": "api[.]A([$].*)?",
  "javax.**": "javax[.].+",
};

// Reads "id parent delegation jdkFirst exception jars" lines. A plain parent-first loader is the JDK's own class.
const PROBE = `import java.net.*; import java.nio.file.*; import java.util.*;
public class Probe {
  public static void main(String[] names) throws Exception {
    var jdk = ClassLoader.getPlatformClassLoader();
    var loaders = new HashMap<String, ClassLoader>(Map.of("jdk", jdk));
    for (var line : Files.readAllLines(Path.of("tree.txt"))) {
      var f = line.split(" ");
      var urls = new URL[f.length - 5];
      for (int i = 0; i < urls.length; i++) urls[i] = Path.of(f[i + 5]).toUri().toURL();
      boolean selfFirst = f[2].equals("self-first"), jdkFirst = f[3].equals("true");
      var parent = loaders.get(f[1]);
      var loader = !selfFirst && f[4].equals("-") && !jdkFirst ? new URLClassLoader(urls, parent) : new URLClassLoader(urls, parent) {
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
          var known = findLoadedClass(name);
          if (known != null) return known;
          if (jdkFirst || name.startsWith("java.")) try { return jdk.loadClass(name); } catch (ClassNotFoundException e) {}
          if (selfFirst != name.matches(f[4])) try { return findClass(name); } catch (ClassNotFoundException e) {}
          return super.loadClass(name, resolve);
        }
      };
      loaders.put(f[0], loader);
      for (var name : names) try {
        var found = loader.loadClass(name);
        var from = found.getModule().isNamed() ? "jdk" : found.getProtectionDomain().getCodeSource().getLocation().getPath();
        System.out.println(f[0] + " " + name + " " + from.replaceAll(".*/", ""));
      } catch (ClassNotFoundException e) {}
    }
  }
}`;

const shape = fc.record({
  parent: fc.nat(),
  delegation: fc.constantFrom("parent-first", "self-first"),
  jdkFirst: fc.boolean(),
  exception: fc.constantFrom(undefined, undefined, ...Object.keys(EXCEPTIONS)),
  jars: fc.array(fc.subarray(NAMES, { minLength: 1 }), { minLength: 1, maxLength: 2 }),
});

test("every winner in 30 random trees is the class that real URLClassLoaders give", async () => {
  const files = {};
  const loaders = fc
    .sample(fc.array(shape, { minLength: 2, maxLength: 4 }), { seed: 4, numRuns: 30 })
    .flatMap((shapes, tree) =>
      shapes.map(({ parent, delegation, jdkFirst, exception, jars }, position) => {
        const id = `t${tree}l${position}`;
        const classpath = jars.map((_, number) => `${id}j${number}.jar`);
        for (const [number, names] of jars.entries())
          files[classpath[number]] = jar(Object.fromEntries(names.map((name) => [name, {}])));
        const parentId = position === 0 ? "jdk" : `t${tree}l${parent % position}`;
        return { id, parent: parentId, delegation, jdkFirst, classpath, except: exception && [exception] };
      }),
    );
  const lines = loaders.map(({ id, parent, delegation, jdkFirst, except, classpath }) =>
    [id, parent, delegation, jdkFirst, EXCEPTIONS[except?.[0]] ?? "-", ...classpath].join(" "),
  );
  const cwd = project({
    ...files,
    "Probe.java": PROBE,
    "tree.txt": lines.join("\n"),
    "classclash.json": JSON.stringify({ loaders }),
  });
  const actual = java(["Probe.java", ...NAMES], { cwd })
    .stdout.trim()
    .split("\n");

  const { duplicates, sources } = await scan({ cwd, quick: true });
  const nameOf = ({ source }) => (sources[source].kind === "jdk" ? "jdk" : sources[source].path);
  const predicted = duplicates.map(
    ({ loader, binaryName, copies }) => `${loader} ${binaryName} ${nameOf(copies.find(({ wins }) => wins))}`,
  );
  expect(predicted.length).toBeGreaterThan(200);
  expect(predicted.filter((line) => !actual.includes(line))).toEqual([]);
});
