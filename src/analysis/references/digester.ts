import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { at } from "../../base/collections.js";
import type { Store } from "../../sources/store.js";
import { ZipStore, type ZipEntry } from "../../sources/zip/zip-store.js";
import type { Model } from "../model.js";
import { digestAll, digestZip, packingsOf, type Digests, type ZipJob } from "./digest-job.js";
import type { WorkerInput, WorkerOutput } from "./digest-worker.js";

// A thread takes about as long to start as this many classes take to read.
const CLASSES_PER_WORKER = 4000;
const MAX_WORKERS = 4;
const WORKER_FILE = new URL("./digest-worker.js", import.meta.url);

/** Reads every class of the checked loaders. Threads start at once; this one joins in when the result is asked for. */
export class Digester {
  private readonly zips: ZipStore[];
  private readonly jobs: ZipJob[];
  private readonly next = new Int32Array(new SharedArrayBuffer(4));
  private readonly done = new Map<Store, Digests>();
  private readonly exits: Promise<unknown>[] = [];

  constructor(private readonly model: Model) {
    const entriesOf = (store: Store): ZipEntry[] => model.classes.contentsOf(store).entries as ZipEntry[];
    // Largest first, so that no thread is left alone with a large one at the end.
    this.zips = model.checkedStores
      .filter((store) => store instanceof ZipStore)
      .sort((a, b) => entriesOf(b).length - entriesOf(a).length);
    this.jobs = this.zips.map((store) => ({ address: store.origin.address, packings: packingsOf(entriesOf(store)) }));
    const classes = this.jobs.reduce((sum, { packings }) => sum + packings.length / 4, 0);
    // Someone who bundles the library may leave the worker's file behind.
    const wanted = Math.min(MAX_WORKERS, availableParallelism() - 1, Math.floor(classes / CLASSES_PER_WORKER));
    const workers = wanted > 0 && existsSync(WORKER_FILE) ? wanted : 0;
    for (let count = 0; count < workers; count++) this.startWorker();
    model.workspace.run.debug("reading callers", { classes, workers });
  }

  async finish(): Promise<Map<Store, Digests>> {
    const { run } = this.model.workspace;
    const stores = this.model.checkedStores;
    for (let job = Atomics.add(this.next, 0, 1); job < this.jobs.length; job = Atomics.add(this.next, 0, 1)) {
      await run.step("reading-callers", job, stores.length);
      const store = at(this.zips, job);
      this.done.set(store, digestZip(store.origin.window, at(this.jobs, job).packings));
    }
    // Directories, and whatever a failed thread left: reading it here raises its error properly.
    for (const store of stores.filter((one) => !(one instanceof ZipStore))) await this.digestHere(store);
    await this.stop();
    for (const store of stores.filter((one) => !this.done.has(one))) await this.digestHere(store);
    return this.done;
  }

  /** Lets each thread end its current jar and close it. */
  async stop(): Promise<void> {
    Atomics.store(this.next, 0, this.jobs.length);
    await Promise.all(this.exits);
  }

  private async digestHere(store: Store): Promise<void> {
    await this.model.workspace.run.step("reading-callers", this.done.size, this.model.checkedStores.length);
    const { entries } = this.model.classes.contentsOf(store);
    this.done.set(
      store,
      digestAll(entries.length, (number) => store.read(at(entries, number))),
    );
  }

  private startWorker(): void {
    const workerData: WorkerInput = { jobs: this.jobs, next: this.next };
    const worker = new Worker(WORKER_FILE, { workerData, execArgv: [] });
    worker.on("message", ({ job, digests }: WorkerOutput) => this.done.set(at(this.zips, job), digests));
    worker.on("error", (error) => this.model.workspace.run.debug("a reading thread failed", { cause: error.message }));
    this.exits.push(new Promise((resolve) => worker.once("exit", resolve)));
  }
}
