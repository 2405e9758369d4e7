// The inside of a worker, in the browser and in Node.js alike.
import create, { type Sate, type Server } from "sate:module";
import type { Files, FromWorker, ToWorker } from "./messages.ts";

/** Gives the bytes of a file that the model at `uri` includes, or throws. */
export type Reader = (uri: string, path: string, files: Files) => Uint8Array;

// The engine reports these two as it likes, and no exception of C++ can catch them.
function reasonFor(error: unknown): string {
  const text = String(error);
  if (/call stack|recursion/i.test(text)) return "the model is nested too deeply for a browser's stack";
  return /memory|allocat/i.test(text) ? "out of memory" : `internal error in sate: ${text}`;
}

/** Gives the function that takes the worker's messages. The first of them has the compiled module. */
export function workerBehind(post: (message: FromWorker) => void, read: Reader): (message: ToWorker) => void {
  let ready: Promise<Sate> | undefined;
  let memory: WebAssembly.Memory | undefined;
  let server: Server | undefined;

  const instantiate = (module: WebAssembly.Module) =>
    create({
      locateFile: (name) => name,
      instantiateWasm(imports, done) {
        const instance = new WebAssembly.Instance(module, imports);
        memory = instance.exports.memory as WebAssembly.Memory;
        done(instance);
      },
    });

  function work(sate: Sate, job: string, files: Files): void {
    const include = (path: string) => {
      try {
        return read((JSON.parse(job) as { uri: string }).uri, path, files);
      } catch (error) {
        return (error as Error).message;
      }
    };
    const answer = sate.work(job, (stage) => post({ kind: "stage", stage }), include);
    post({ kind: "answer", answer, bytes: memory?.buffer.byteLength ?? 0 });
  }

  function take(sate: Sate, message: ToWorker): void {
    if (message.kind === "module") return;
    if (message.kind === "work") {
      work(sate, message.job, message.files);
      return;
    }
    server ??= sate.serve({
      send: (text) => post({ kind: "send", message: text }),
      start: (id, job) => post({ kind: "start", id, job }),
      stop: (id) => post({ kind: "stop", id }),
    });
    if (message.kind === "receive") server.receive(message.message);
    else server[message.kind](message.id, message.text);
  }

  return (message) => {
    if (message.kind === "module") ready = instantiate(message.module);
    ready
      ?.then((sate) => take(sate, message))
      .catch((error: unknown) => post({ kind: "crash", reason: reasonFor(error) }));
  };
}
