// npm run bench [-- typical linkage large jarhc war tenfold versions hook]. docs/performance.md describes the method.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import {
  classclash,
  classGraphAll,
  classGraphNames,
  inflatingAlone,
  jarHc,
  jarHell,
  missingLink,
  printDisagreements,
  stoppedAfter,
} from "./contenders.js";
import { large, largeWar, oneClassIn, tenfold, typical, unpackedWar } from "./corpora.js";
import { raceHooks } from "./hook.js";
import { outputOf, printTarget, race, WORK } from "./measure.js";

const RUNS = Number(process.env.RUNS ?? 5);
const SLOW_RUNS = Math.ceil(RUNS / 2);
const [QUICK, FULL, NAMES] = ["classclash --quick", "classclash", "ClassGraph, names only"];
const [ACCEPTED, ALL] = ["classclash, all in the baseline", "ClassGraph, all information"];
const ours = (...args) => [classclash(QUICK, ...args, "--quick"), classclash(FULL, ...args)];
const slow = (contender) => ({ ...contender, runs: SLOW_RUNS });
const printScope = (name = FULL) =>
  console.log(`\n- ${/^.* jars, .* classes: .*$/m.exec(readFileSync(outputOf(name), "utf8"))[0]}`);

const PARTS = {
  typical() {
    const list = typical();
    const peers = [classGraphNames(list), jarHell(list), slow(classGraphAll(list)), { ...jarHc(list), runs: 1 }];
    const results = race("Typical", [...ours("--classpath-file", list), ...peers], 2 * RUNS - 1);
    printScope();
    printTarget("full analysis over ClassGraph's names", results[FULL].seconds / results[NAMES].seconds, 1);
    printDisagreements(outputOf(NAMES), list);
  },

  linkage() {
    const list = typical();
    const linkage = classclash("classclash --linkage", "--classpath-file", list, "--linkage");
    const results = race(
      "Typical, with --linkage",
      [linkage, stoppedAfter("reading", linkage), classGraphAll(list), slow(missingLink(list))],
      2 * RUNS - 1,
    );
    printScope(linkage.name);
    printTarget("over ClassGraph's all information", results[linkage.name].seconds / results[ALL].seconds, 0.35);
    printTarget("over missinglink", results[linkage.name].seconds / results.missinglink.seconds, 1);
  },

  large() {
    const list = large();
    const json = { ...classclash("classclash --format json", "--classpath-file", list, "--format", "json"), runs: 1 };
    const baseline = join(WORK, "large-baseline.json");
    const accepted = classclash(ACCEPTED, "--classpath-file", list, "--baseline", baseline);
    rmSync(baseline, { force: true });
    spawnSync(accepted.command[0], [...accepted.command.slice(1), "--update-baseline"]);
    const peers = [classGraphNames(list), slow(classGraphAll(list))];
    const [quick, full] = ours("--classpath-file", list);
    const parts = ["reading", "linking"].map((phase) => slow(stoppedAfter(phase, full)));
    const results = race("Large", [quick, full, ...parts, accepted, json, ...peers], RUNS);
    printScope();
    printTarget("--quick over ClassGraph's names, time", results[QUICK].seconds / results[NAMES].seconds, 0.6);
    printTarget("--quick over ClassGraph's names, memory", results[QUICK].mebibytes / results[NAMES].mebibytes, 1);
    printTarget("full analysis over ClassGraph's all information", results[FULL].seconds / results[ALL].seconds, 0.35);
    printTarget("the same with a baseline", results[ACCEPTED].seconds / results[ALL].seconds, 0.25);
    printTarget("full analysis, peak MiB", results[FULL].mebibytes, 600);
    printDisagreements(outputOf(NAMES), list);
  },

  jarhc() {
    race("Large, by JarHC", [jarHc(large())], 1);
  },

  war() {
    const war = classclash("classclash, as a WAR", largeWar());
    const parts = [
      classclash("classclash, as a WAR on Jetty, which sorts the jars", largeWar(), "--container", "jetty"),
      classclash("classclash, as an unpacked WAR", unpackedWar()),
      inflatingAlone(largeWar()),
    ];
    const results = race("Large, as a WAR", [classclash(FULL, "--classpath-file", large()), war, ...parts], RUNS);
    const overPlain = ({ name }) => results[name].seconds / results[FULL].seconds;
    printScope(war.name);
    printTarget("the WAR over the plain classpath", overPlain(war), 1.5);
    for (const part of parts) console.log(`- ${part.name}, over the plain classpath: ${overPlain(part).toFixed(2)}`);
  },

  async tenfold() {
    const [quick, full] = ours("--classpath-file", await tenfold()).map((one) => ({
      ...one,
      name: `${one.name}, ten times`,
      runs: 1,
    }));
    const results = race("Ten times the large", [...ours("--classpath-file", large()), quick, full], SLOW_RUNS);
    printScope(full.name);
    for (const [small, big] of [
      [QUICK, quick.name],
      [FULL, full.name],
    ].filter(([, name]) => results[name])) {
      printTarget(`${small}, growth in time`, results[big].seconds / results[small].seconds, 12);
      printTarget(`${small}, growth in memory`, results[big].mebibytes / results[small].mebibytes, 10);
    }
  },

  versions() {
    const counts = [1000, 2000, 4000];
    race(
      "One class in many jars, each another version",
      counts.map((count) => classclash(`${count} jars`, "--classpath-file", oneClassIn(count))),
      RUNS,
    );
  },

  hook: () => raceHooks(2 * RUNS - 1),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = chosen.find((name) => !(name in PARTS));
if (unknown) throw new Error(`unknown part ${unknown}; expected some of ${Object.keys(PARTS).join(", ")}`);
console.log(`${availableParallelism()} cores (${cpus()[0].model}), Node ${process.version}`);
for (const name of chosen) await PARTS[name]();
