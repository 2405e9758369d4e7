// What web/module.cpp exports. build.ts resolves the name to Emscripten's output.
declare module "sate:module" {
  export interface Server {
    receive(message: string): void;
    progress(job: number, stage: string): void;
    finish(job: number, answer: string): void;
    fail(job: number, reason: string): void;
  }

  export interface Surroundings {
    send(message: string): void;
    start(id: number, job: string): void;
    stop(id: number): void;
  }

  export interface Sate {
    serve(host: Surroundings): Server;
    work(job: string, report: (stage: string) => void, read: (path: string) => Uint8Array | string): string;
  }

  export default function create(options: {
    locateFile(name: string): string;
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): void;
  }): Promise<Sate>;
}
