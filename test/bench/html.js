// Prints the HTML report's size, and how long Chromium takes to open and search it.
//   node test/bench/html.js [result.json...]
// It measures a generated result, and the given ones; without any, a scan of Spark with Hadoop and Hive (build first).
import { build } from "esbuild";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { pageAssets } from "../../src/report/html/build-assets.js";
import { launchChromium } from "../real/html/browser.js";
import { sparkClasspath } from "../real/support/corpora.js";

const RUNS = 5;
const median = (values) => Math.round(values.toSorted((a, b) => a - b)[values.length >> 1]);

/** Node cannot import the TypeScript sources, and the package does not export its reporters. */
async function load(path, directory) {
  const outfile = join(directory, `${basename(path)}.mjs`);
  const entryPoints = [fileURLToPath(new URL(path, import.meta.url))];
  await build({ entryPoints, outfile, bundle: true, format: "esm", platform: "node", plugins: [pageAssets.esbuild] });
  return import(pathToFileURL(outfile));
}

async function realResults(files) {
  if (files.length > 0) return files.map((file) => [basename(file), JSON.parse(readFileSync(file, "utf8"))]);
  const { scan } = await import("../../dist/index.js");
  return [["Spark, Hadoop and Hive", await scan({ classpath: sparkClasspath().join(delimiter) })]];
}

/** Runs in the page before its own script. Each time ends when a frame has been drawn. */
function instrument() {
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  window.drawn = async (selector) => {
    do await frame();
    while (!document.querySelector(selector));
    return performance.now();
  };
  window.opened = window.drawn("#explorer");
}

async function exercise({ query, largest }) {
  const open = await window.opened;
  const field = document.querySelector("input");
  field.focus();
  await window.drawn("#explorer");
  const keys = [];
  for (const text of [...[...query].map((_, index) => query.slice(0, index + 1)), ""]) {
    const start = performance.now();
    field.value = text;
    field.dispatchEvent(new Event("input"));
    keys.push((await window.drawn("#explorer")) - start);
  }
  const start = performance.now();
  location.hash = `conflict-${largest}`;
  return { open, key: Math.max(...keys), expand: (await window.drawn(".duplicate")) - start };
}

async function measure(browser, file, result) {
  const [largest, other = largest] = result.conflicts.toSorted((a, b) => b.names.length - a.names.length);
  const runs = [];
  for (let run = 0; run < RUNS; run++) {
    const page = await browser.newPage();
    await page.addInitScript(instrument);
    await page.goto(pathToFileURL(file).href);
    runs.push(await page.evaluate(exercise, { query: other.names.at(-1), largest: largest.id }));
    await page.close();
  }
  return (key) => median(runs.map((run) => run[key]));
}

const directory = mkdtempSync(join(tmpdir(), "classclash-bench-"));
const browser = await launchChromium();
try {
  const { htmlReport } = await load("../../src/report/html/index.ts", directory);
  const { largeResult, OPTIONS } = await load("../report/html/results.js", directory);
  const rows = {};
  for (const [name, result] of [["generated", largeResult()], ...(await realResults(process.argv.slice(2)))]) {
    const file = join(directory, "report.html");
    const start = performance.now();
    const html = htmlReport(result, OPTIONS);
    const written = Math.round(performance.now() - start);
    writeFileSync(file, html);
    const time = await measure(browser, file, result);
    rows[name] = {
      duplicates: result.duplicates.length,
      breakages: result.breakages.length,
      MB: Number((Buffer.byteLength(html) / 1e6).toFixed(2)),
      "write ms": written,
      "open ms": time("open"),
      "slowest key ms": time("key"),
      "largest conflict ms": time("expand"),
    };
  }
  console.log(`Chromium ${browser.version()}, median of ${RUNS} runs`);
  console.table(rows);
} finally {
  await browser.close();
  rmSync(directory, { recursive: true, force: true });
}
