// The line under the toolbar, for what went wrong outside any model.
import { element } from "./dom.ts";

const notice = element("notice", HTMLElement);
element("dismiss", HTMLButtonElement).onclick = () => (notice.hidden = true);

export function notify(text: string): void {
  notice.hidden = false;
  element("notice-text", HTMLElement).textContent = text;
}

/** Runs an action of the user, and tells if it fails. `what` is as in "cannot open a.pdf". */
export function attempt(what: string, action: () => Promise<unknown>): void {
  action().catch((error: unknown) =>
    notify(`Cannot ${what}: ${error instanceof Error ? error.message : String(error)}.`),
  );
}
