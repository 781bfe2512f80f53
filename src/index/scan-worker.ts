// What each of a scan's other threads runs.
import { parentPort } from "node:worker_threads";
import { RowWriter } from "../classfile/row-writer.js";
import type { ListingInput } from "../sources/zip/list-from-back.js";
import { sortRows, type RowList } from "./sort-hashes.js";
import { runTableJob, type TableJob } from "./table-job.js";

let writer: RowWriter | undefined;

parentPort?.on("message", (job: TableJob | ListingInput | RowList) => {
  // Only some threads list jars, and the others need not load yauzl.
  if ("files" in job) void import("../sources/zip/list-from-back.js").then(({ listFromBack }) => listFromBack(job));
  else if ("blocks" in job) {
    const sorted = sortRows(job);
    const buffers = Object.values(sorted).flatMap(({ ends, items }) => [ends.buffer, items.buffer]);
    parentPort?.postMessage(sorted, buffers as ArrayBuffer[]);
  } else {
    const output = runTableJob(job, (writer ??= new RowWriter()));
    parentPort?.postMessage(output, [output.used.buffer as ArrayBuffer]);
  }
});
