import { Option, type Command } from "commander";
import { FORMATS, type Format, type Reporter } from "../report/formats.js";
import type { FailOn } from "../result/index.js";
import { FAIL_ON } from "../result/severity.js";
import { scan } from "../scan.js";
import { addSourceFlags, withSourceOptions, type SourceFlags } from "./source-flags.js";
import { emit, painter } from "./terminal.js";
import { packageVersion } from "./version.js";

interface ScanFlags extends SourceFlags {
  format: Format;
  failOn?: FailOn;
  filter?: string;
  baseline?: string | false;
  updateBaseline?: boolean;
  quick?: boolean;
  resources?: boolean;
}

export function configureScan(program: Command): void {
  addSourceFlags(program.argument("[inputs...]", "jars, globs, directories, WARs, EARs, server homes, @argfiles"))
    .addOption(new Option("-f, --format <format>", "the report's format").choices(Object.keys(FORMATS)).default("text"))
    .optionsGroup("What to report:")
    .addOption(
      new Option("--fail-on <severity>", "exit with 1 from this severity up (default: different)").choices(FAIL_ON),
    )
    .option("--filter <patterns>", "report only these classes, as in 'com.acme.**;!*'")
    .option("--baseline <file>", "accepted conflicts (default: the nearest classclash-baseline.json)")
    .option("--no-baseline", "report accepted conflicts too")
    .option("--update-baseline", "accept today's conflicts, so that only new ones fail")
    .option("--resources", "also report duplicate resources that differ")
    .option("--quick", "compare by size and CRC only; no breakages or fixes")
    .action(runScan);
}

async function runScan(inputs: string[], flags: ScanFlags): Promise<void> {
  const { failOn, filter, baseline, updateBaseline, quick, resources, format, output, verbose = false } = flags;
  const result = await withSourceOptions(inputs, flags, (options) =>
    scan({ ...options, failOn, filter, baseline, updateBaseline, quick, resources }),
  );
  const report: Reporter = await FORMATS[format]();
  await emit(
    report(result, { verbose, paint: painter(output !== undefined), version: packageVersion(), cwd: process.cwd() }),
    output,
  );
  process.exitCode = result.summary.passed ? 0 : 1;
}
