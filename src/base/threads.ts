import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { causeOf } from "./errors.js";
import { threadProgram } from "./packaging.js";
import type { ScanControl } from "./scan-control.js";

/** Threads that share a job with the main one, which must be able to do all of it alone. */
export class Threads {
  private readonly running = new Set<Worker>();
  private readonly exits: Promise<unknown>[] = [];

  constructor(private readonly control: ScanControl) {}

  /** Starts threads until there are as many of `wanted` as there is room for, and gives those that are running. */
  start(wanted: number): Worker[] {
    const count = Math.min(Math.floor(wanted), availableParallelism() - 1);
    const failed = (error: unknown): void => this.control.debug("a thread failed", { cause: causeOf(error) });
    try {
      while (this.exits.length < count) {
        const program = threadProgram();
        if (program === undefined) break;
        // Their garbage is mostly buffers, which only a collection frees: a small young generation keeps those few.
        const resourceLimits = { maxYoungGenerationSizeMb: 4 };
        const options = { eval: typeof program === "string", execArgv: [], resourceLimits };
        const worker = new Worker(program, options).on("error", failed);
        this.running.add(worker.once("exit", () => this.running.delete(worker)));
        this.exits.push(new Promise((resolve) => worker.once("exit", resolve)));
      }
    } catch (error) {
      failed(error);
    }
    return [...this.running];
  }

  /** The answer of a thread that has no other job. Undefined if none is running, or if it ends first. */
  ask<Answer>(message: object): Promise<Answer | undefined> {
    const [worker] = this.running;
    if (!worker) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      worker.once("message", resolve).once("exit", () => resolve(undefined));
      worker.postMessage(message);
    });
  }

  /** Node closes any file that one has open. */
  async stop(): Promise<void> {
    for (const worker of this.running) void worker.terminate();
    await Promise.all(this.exits);
  }
}
