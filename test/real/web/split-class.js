import { zip } from "../../support/zip-builder.js";
import { compile } from "../support/java.js";
import { under } from "../support/probe.js";

const SOURCES = {
  "item/Item.java": `package item; public class Item { public String name() { return "item"; } }`,
  "registry/Registry.java": `package registry;
    import item.Item;
    public class Registry {
      public static String describe(Item item) { return item.name(); }
      public static java.util.List<Item> items() { return java.util.Collections.singletonList(new Item()); }
    }`,
  "app/Passes.java": `package app;
    public class Passes { public static void run() { registry.Registry.describe(new item.Item()); } }`,
  "app/Casts.java": `package app;
    public class Casts { public static void run() { registry.Registry.items().get(0).name(); } }`,
};

/** A server library that trades in `Item`, and an application that bundles `Item` too and calls it in two ways. */
export function splitClass() {
  const compiled = Object.entries(compile(SOURCES, { flags: ["--release", "8"] }));
  const only = (folder) => Object.fromEntries(compiled.filter(([path]) => path.startsWith(folder)));
  return {
    serverJars: { "registry.jar": zip(only("registry/")), "item.jar": zip(only("item/")) },
    application: { ...under("WEB-INF/classes/", only("app/")), "WEB-INF/lib/item.jar": zip(only("item/")) },
  };
}

/** An application's files after following one piece of advice. */
export function following(advice, result, files) {
  if (advice.kind === "configure") return { ...files, [advice.file]: advice.fragment };
  const removed = advice.sources.map((id) => result.sources[id].path.split("!/").at(-1));
  return Object.fromEntries(Object.entries(files).filter(([path]) => !removed.includes(path)));
}
