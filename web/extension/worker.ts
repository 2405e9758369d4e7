// A worker of the extension. As on the command line, a model includes only regular files below its own folder.
import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { parentPort } from "node:worker_threads";
import { workerBehind } from "../host/worker.ts";

function read(uri: string, path: string): Uint8Array {
  if (!uri.startsWith("file:")) throw new Error("this model is not saved, so it has no folder");
  const folder = realpathSync(dirname(fileURLToPath(uri)));
  const file = realpathSync(join(folder, path));
  if (!file.startsWith(join(folder, sep))) throw new Error("a link leads out of the model's folder");
  if (!statSync(file).isFile()) throw new Error("it is not a regular file");
  return readFileSync(file);
}

parentPort?.on(
  "message",
  workerBehind((message) => parentPort?.postMessage(message), read),
);
