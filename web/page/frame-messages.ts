// What passes between the page and the frame that shows a report.
import type { Theme } from "./dom.ts";

export type ToFrame =
  | { kind: "report"; html: string; view: string }
  | { kind: "goal"; goal: number }
  | { kind: "look"; theme: Theme; fontSize: string };

export type FromFrame = { kind: "moved"; line: number; byUser: boolean } | { kind: "line"; line: number };
