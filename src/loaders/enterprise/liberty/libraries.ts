import { getOrCreate, unique } from "../../../base/collections.js";
import { select, type XmlElement } from "../../../base/xml.js";
import { sourceOf, type Source } from "../../../classpath/source.js";
import type { Tree } from "../../../sources/store.js";
import type { Loader } from "../../loader.js";
import { directoryAt, locate, openNamed } from "../installed.js";
import { delegating, own, type LoaderFactory } from "../steps.js";
import type { Configuration } from "./configuration.js";
import type { Gateways } from "./gateway.js";

const GLOBAL_FOLDERS = ["${shared.config.dir}/lib/global", "${server.config.dir}/lib/global"];

/** The `library` elements of a server. */
export class Libraries {
  private readonly loaders = new Map<unknown, Loader>();

  constructor(
    private readonly configuration: Configuration,
    private readonly gateways: Gateways,
    private readonly factory: LoaderFactory,
  ) {}

  /** A private library: each application that names it defines its classes again. */
  sources(library: XmlElement): Source[] {
    return asSources(this.contents(library));
  }

  /** A common library: one loader for all applications. */
  common(library: XmlElement): Loader {
    return getOrCreate(this.loaders, library.attributes.id ?? library, () => this.add(library, this.contents(library)));
  }

  /** What applications with no `classloader` element get as a common library. */
  global(): Loader[] {
    const { configuration } = this;
    const library = configuration.all("library").find(({ attributes }) => attributes.id === "global");
    const folders = GLOBAL_FOLDERS.flatMap(
      (folder) => directoryAt(configuration.expand(folder), configuration.workspace) ?? [],
    );
    const trees = [
      ...folders.flatMap((folder) => this.matching(folder, "*.jar", "")),
      ...(library ? this.contents(library) : []),
    ];
    return trees.length === 0 ? [] : [getOrCreate(this.loaders, "global", () => this.add(library, trees))];
  }

  private add(library: XmlElement | undefined, trees: Tree[]): Loader {
    const gateway = this.gateways.for(this.configuration.value(library, "apiTypeVisibility"));
    const steps = delegating(gateway, [own(asSources(trees), "the library's files")], true);
    return this.factory.server(
      `library:${library ? (library.attributes.id ?? "nested") : "global"}`,
      "shared library",
      gateway,
      steps,
      true,
    );
  }

  private contents(library: XmlElement): Tree[] {
    const { configuration } = this;
    const open = (path: string | undefined): Tree[] =>
      path === undefined
        ? []
        : [openNamed(locate(configuration.directory, path), configuration.workspace, configuration.path) ?? []].flat();
    const single = (name: string, attribute: string): Tree[] =>
      configuration.referenced(library, name, name).flatMap((element) => open(configuration.value(element, attribute)));
    const inFilesets = configuration.referenced(library, "fileset", "fileset").flatMap((fileset) => {
      const [includes = "*", excludes = ""] = ["includes", "excludes"].map((name) =>
        configuration.value(fileset, name),
      );
      const folder = fileset.attributes.dir === undefined ? "." : configuration.value(fileset, "dir");
      return open(folder).flatMap((directory) => this.matching(directory, includes, excludes));
    });
    const paths = select(library, "path").flatMap((element) => open(configuration.value(element, "name")));
    return [...single("file", "name"), ...single("folder", "dir"), ...paths, ...inFilesets];
  }

  private matching(directory: Tree, includes: string, excludes: string): Tree[] {
    const [included, excluded] = [antPatterns(includes), antPatterns(excludes)];
    const names = includes.includes("/")
      ? directory.entries().map(({ name }) => name)
      : directory.children("").map(({ name }) => name);
    return names
      .filter((name) => /\.(jar|zip|rar)$/i.test(name) && included(name) && !excluded(name))
      .flatMap((name) => openNamed(locate(directory, name), this.configuration.workspace) ?? []);
  }
}

function asSources(trees: Tree[]): Source[] {
  const orderGroup = { order: "open" } as const;
  return unique(trees).map((tree) => sourceOf(tree, { orderGroup, own: false }));
}

const ANT_PIECES: Record<string, string> = { "**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };

function antPatterns(list: string): (name: string) => boolean {
  const patterns = (list.match(/[^,\s]+/g) ?? []).map(
    (pattern) =>
      new RegExp(`^${pattern.replace(/\*\*\/?|[*?.+^${}()|[\]\\]/g, (piece) => ANT_PIECES[piece] ?? `\\${piece}`)}$`),
  );
  return (name) => patterns.some((pattern) => pattern.test(name));
}
