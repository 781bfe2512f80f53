// Runs at build time, from esbuild.config.js and vitest.config.js, so that the reporter itself reads no file.
import { build } from "esbuild";
import { fileURLToPath } from "node:url";

const MODULE = "virtual:page-assets";

async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(entry, import.meta.url))],
    bundle: true,
    minify: true,
    target: ["chrome111", "firefox115", "safari16.4"],
    write: false,
    logLevel: "warning",
  });
  return JSON.stringify(outputFiles[0].text.trim());
}

async function moduleText() {
  const [script, style] = await Promise.all(["page/main.ts", "page/styles/index.css"].map(bundle));
  return `export const script = ${script};\nexport const style = ${style};\n`;
}

export const esbuildPageAssets = {
  name: MODULE,
  setup(builder) {
    builder.onResolve({ filter: new RegExp(`^${MODULE}$`) }, () => ({ path: "page-assets", namespace: "virtual" }));
    builder.onLoad({ filter: /^page-assets$/, namespace: "virtual" }, async () => ({ contents: await moduleText() }));
  },
};

export const vitePageAssets = {
  name: MODULE,
  resolveId: (id) => (id === MODULE ? `\0${MODULE}` : null),
  load: (id) => (id === `\0${MODULE}` ? moduleText() : null),
};
