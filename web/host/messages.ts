// What passes between a host and its workers. One worker has the language server, and each of the others does one
// job at a time. server/server.hpp says why.

/** The texts that a model may include, by their names. Several may have the same. */
export type Files = ReadonlyMap<string, string[]>;

export type ToWorker =
  | { kind: "module"; module: WebAssembly.Module }
  | { kind: "receive"; message: string }
  | { kind: "progress" | "finish" | "fail"; id: number; text: string }
  | { kind: "work"; job: string; files: Files };

export type FromWorker =
  | { kind: "send"; message: string }
  | { kind: "start"; id: number; job: string }
  | { kind: "stop"; id: number }
  | { kind: "stage"; stage: string }
  | { kind: "answer"; answer: string; bytes: number }
  | { kind: "crash"; reason: string };

/** A worker of the browser or of Node.js. */
export interface Thread {
  postMessage(message: ToWorker): void;
  terminate(): unknown;
}

export type Spawn = (listen: (message: FromWorker) => void) => Thread;

/** The result of the command sate.run. */
export interface Run {
  exit: number;
  output: string;
  errors: string;
  files: Record<string, string | undefined>;
}
