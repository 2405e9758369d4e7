// The bar that a long check shows, with its stage, its seconds and a button to stop it.
import { element } from "./dom.ts";

const bar = element("progress", HTMLElement);
let clock: ReturnType<typeof setInterval> | undefined;

/** Without a stage, the bar goes. */
export function showProgress(stage: string | undefined, stop?: () => void): void {
  const seconds = element("seconds", HTMLElement);
  bar.hidden = stage === undefined;
  element("stage", HTMLElement).textContent = stage ?? "";
  element("stop", HTMLButtonElement).onclick = stop ?? null;
  if (stage === undefined) {
    clearInterval(clock);
    clock = undefined;
    seconds.textContent = "";
  } else if (clock === undefined) {
    const began = performance.now();
    clock = setInterval(
      () => (seconds.textContent = `${Math.round((performance.now() - began) / 1000)} s`),
      1000,
    );
  }
}
