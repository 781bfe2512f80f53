import type { Command } from "commander";

/** The flags set `config`, which goes to the library as the option of that name. */
export function addConfigFlag(command: Command): Command {
  return command
    .optionsGroup("What to read:")
    .option("--config <file>", "the configuration (default: the nearest classclash.json)")
    .option("--no-config", "read no configuration");
}
