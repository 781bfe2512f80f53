import { sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Source } from "../../../classpath/source.js";
import type { PathFilter } from "../../loader.js";

/** Patterns as Jetty writes them: `a.b.` is a package and all below it, `a.B` a class, `file:…` a place; `-` excepts. */
export interface ClassPatterns {
  /** An application cannot replace these. */
  protects: string[];
  /** An application cannot see the server's. */
  hides: string[];
}

const jetty = (names: string): string[] => names.split(" ").map((name) => `org.eclipse.jetty.${name}`);
const except = (patterns: string[]): string[] => patterns.map((pattern) => `-${pattern}`);
const STANDARD = ["java.", "javax.", "org.xml.", "org.w3c."];

/** `WebAppContext`'s two default lists. */
export function jetty9Patterns(): ClassPatterns {
  const shared = jetty("jmx. util.annotation. continuation. jndi. jaas. websocket. util.log. servlet.DefaultServlet");
  const exposed = jetty(
    "server.session.SessionData servlets. servlet.NoJspServlet jsp. servlet.listener. apache. alpn.",
  );
  return {
    protects: [
      ...STANDARD,
      ...shared,
      ...jetty("jsp.JettyJspServlet servlets.PushCacheFilter servlets.PushSessionCacheFilter"),
    ],
    hides: ["org.eclipse.jetty.", "org.objectweb.asm.", "org.eclipse.jdt.", ...except([...shared, ...exposed])],
  };
}

/** `WebAppClassLoading`'s defaults, and what each `Configuration` adds if the server has the classes that it needs. */
export function jetty12Patterns(environment: string, has: (className: string) => boolean): ClassPatterns {
  const ee = (names: string): string[] => jetty(names.replaceAll("*", environment));
  const when = (className: string, patterns: string[]): string[] => (ee(className).some(has) ? patterns : []);
  const shared = [
    ...ee("*.servlet.DefaultServlet *.servlet.NoJspServlet *.servlet.StatisticsServlet"),
    ...when("jndi.InitialContextFactory", ee("jndi.")),
    ...when("jmx.ObjectMBean", ee("jmx. util.annotation.")),
    ...when("security.jaas.JAASLoginService", ee("security.jaas. *.jaas.")),
    ...when("*.jsp.JettyJspServlet", ee("*.jsp.")),
    ...ee("websocket.api. websocket.server. *.websocket."),
  ];
  return {
    protects: [...STANDARD, ...shared],
    hides: [
      "org.eclipse.jetty.",
      ...when("*.jsp.JettyJspServlet", ["org.eclipse.jdt."]),
      ...when("*.annotations.AnnotationConfiguration", ["org.objectweb.asm."]),
      ...except([...shared, ...ee("*.servlets. *.servlet.listener. *.apache.")]),
    ],
  };
}

/** `ClassMatcher`: an exception beats every other pattern. A place matches what its loader finds there first. */
export function classMatcher(patterns: string[], sources: Source[]): PathFilter {
  const excepted = patterns.flatMap((pattern) => (pattern.startsWith("-") ? pattern.slice(1) : []));
  const [isIncluded, isExcepted] = [
    anyOf(
      patterns.filter((pattern) => !pattern.startsWith("-")),
      sources,
    ),
    anyOf(excepted, sources),
  ];
  return (path) => isIncluded(path) && !isExcepted(path);
}

function anyOf(patterns: string[], sources: Source[]): PathFilter {
  const names = patterns.filter((pattern) => !pattern.includes(":")).map((name) => name.replaceAll(".", "/"));
  // A class's pattern covers its nested classes.
  const prefixes = names.flatMap((name) => (name.endsWith("/") ? [name] : [`${name}.class`, `${name}$`]));
  const located = foundFirstIn(patterns.flatMap(placeOf), sources);
  return (path) => prefixes.some((prefix) => path.startsWith(prefix)) || located.has(path);
}

function placeOf(pattern: string): string[] {
  try {
    return pattern.startsWith("file:") ? [fileURLToPath(pattern).replace(/[/\\]$/, "")] : [];
  } catch {
    return [];
  }
}

function foundFirstIn(places: string[], sources: Source[]): Set<string> {
  const isThere = ({ store }: Source): boolean =>
    places.some((place) => `${store.file ?? ""}${sep}`.startsWith(place + sep));
  const found = new Set<string>();
  for (const source of sources.slice(0, sources.findLastIndex(isThere) + 1).reverse()) {
    const counts = isThere(source);
    for (const { name } of source.store.entries()) {
      if (counts) found.add(name);
      else found.delete(name);
    }
  }
  return found;
}
