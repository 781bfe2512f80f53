// Runs at build time: a module whose text is made then, as a plugin for esbuild and one for vitest.

export function virtualModule(name, makeText) {
  const filter = new RegExp(`^${name}$`);
  let text;
  const load = () => (text ??= makeText());
  return {
    esbuild: {
      name,
      setup(builder) {
        builder.onResolve({ filter }, () => ({ path: name, namespace: "virtual" }));
        builder.onLoad({ filter, namespace: "virtual" }, async () => ({ contents: await load() }));
      },
    },
    vite: {
      name,
      resolveId: (id) => (id === name ? `\0${name}` : null),
      load: (id) => (id === `\0${name}` ? load() : null),
    },
  };
}
