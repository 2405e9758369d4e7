// A worker of the page. A model includes the other models of the page by their names.
import type { ToWorker } from "../host/messages.ts";
import { workerBehind } from "../host/worker.ts";

const take = workerBehind(
  (message) => postMessage(message),
  (_uri, path, files) => {
    const [text, rival] = files.get(path) ?? files.get(path.slice(path.lastIndexOf("/") + 1)) ?? [];
    if (rival !== undefined) throw new Error("several models have this name; rename or delete all but one");
    if (text === undefined) throw new Error("no model of this name is open; open that file too");
    return new TextEncoder().encode(text);
  },
);
onmessage = ({ data }: MessageEvent<ToWorker>) => take(data);
