// The inside of the frame that shows a report. The frame is a sandbox, with no access to the page or its storage. It
// is loaded once and given each new report, so that nothing flickers, and it shows one trace at a time.
import { type Theme, applyTheme, element, make } from "./dom.ts";
import type { FromFrame, ToFrame } from "./frame-messages.ts";

/** Of report/pages/assets/player.js. */
declare function startPlayers(): void;

const tell = (message: FromFrame) => parent.postMessage(message, "*");

let theme: Theme = "system";
let view = "";
let traces: HTMLElement[] = [];
let chosen = "";
let isRestoring = false;

const isAttack = (trace: HTMLElement) => trace.id !== "run";
const titleOf = (trace: HTMLElement) => trace.querySelector("h2")?.textContent ?? "";
const slider = () => document.querySelector<HTMLInputElement>(".player input");

function chooser(shown: HTMLElement): HTMLElement {
  const attacks = traces.filter(isAttack);
  const button = (label: string, trace: HTMLElement | undefined, isPressed: boolean) => {
    if (!trace) return [];
    const made = make("button", { onclick: () => choose(trace.id, 'button[aria-pressed="true"]') }, label);
    made.ariaPressed = String(isPressed);
    return [made];
  };
  const list = make("select", { ariaLabel: "Which attack" });
  list.append(...attacks.map((trace) => new Option(titleOf(trace), trace.id, false, trace === shown)));
  list.onchange = () => choose(list.value, "select");
  list.onkeydown = (event) => event.stopPropagation();
  const honestRun = traces.find((trace) => !isAttack(trace));
  if (attacks.length === 0 || traces.length === 1) return make("nav", {}, make("h2", {}, titleOf(shown)));
  return make(
    "nav",
    { ariaLabel: "Traces" },
    ...button("Honest run", honestRun, !isAttack(shown)),
    ...button("Attack", honestRun && attacks[0], isAttack(shown)),
    ...(isAttack(shown) ? [attacks.length > 1 ? list : make("h2", {}, titleOf(shown))] : []),
  );
}

function showTrace(id: string, move = "0"): void {
  const trace = traces.find((candidate) => candidate.id === id) ?? traces[0];
  const holder = document.getElementById("trace");
  if (!trace || !holder) return;
  holder.replaceChildren(
    chooser(trace),
    ...(trace.cloneNode(true) as HTMLElement).querySelectorAll(".player"),
  );
  isRestoring = true;
  startPlayers();
  const control = slider();
  if (control && trace.id === id) control.value = move;
  control?.dispatchEvent(new Event("input"));
  isRestoring = false;
}

/** On the user's word. `focused` selects the control that is to have the keys afterwards. */
function choose(id: string, focused = ".next"): void {
  if (!traces.some((trace) => trace.id === id)) return;
  showTrace((chosen = id));
  const holder = element("trace", HTMLElement);
  holder.querySelector<HTMLElement>(focused)?.focus({ preventScroll: true });
  holder.scrollIntoView({ block: "nearest" });
}

// While a model is edited, the reader stays at the same move of the same trace. A first attack is shown at once.
function showReport(html: string, itsView: string): void {
  const report = new DOMParser().parseFromString(html, "text/html");
  const hadAttack = traces.some(isAttack);
  const former = traces.find((trace) => trace.id === chosen) ?? traces[0];
  const move = slider()?.value;
  traces = [...report.querySelectorAll<HTMLElement>("section:has(> .player)")];
  const isSame = itsView === view && hadAttack === traces.some(isAttack);
  chosen = isSame ? (former?.id ?? "") : "";
  view = itsView;

  const holder = make("section");
  holder.id = "trace";
  traces[0]?.before(holder);
  for (const part of [...traces, ...report.querySelectorAll("script, footer")]) part.remove();
  const style = element("report-style", HTMLStyleElement);
  const rules = report.querySelector("style")?.textContent ?? "";
  if (style.textContent !== rules) style.textContent = rules;
  applyTheme(theme);
  document.body.replaceChildren(...report.body.childNodes);
  showTrace(chosen, move);
  if (traces.length === 0) tell({ kind: "moved", line: 0, byUser: false });
  if (!isSame) scrollTo(0, 0);
}

addEventListener("message", ({ source, data }: MessageEvent<ToFrame>) => {
  if (source !== parent) return;
  if (data.kind === "report") showReport(data.html, data.view);
  if (data.kind === "goal") choose(`attack-${data.goal}`);
  if (data.kind === "look") {
    applyTheme((theme = data.theme));
    document.documentElement.style.fontSize = data.fontSize;
  }
});

// At the first move the chart goes to the top, since the panel that then opens takes much of the room.
document.addEventListener("moved", (event) => {
  const holder = element("trace", HTMLElement);
  const isFirst = !isRestoring && slider()?.value === "1";
  if (isFirst && holder.getBoundingClientRect().bottom > innerHeight) holder.scrollIntoView();
  tell({ kind: "moved", line: (event as CustomEvent<number>).detail, byUser: !isRestoring });
});

// A link of the report leads to a line of the editor, to a trace, or to another of its parts.
document.addEventListener("click", (event) => {
  const target = (event.target as Element).closest("a")?.getAttribute("href")?.slice(1);
  if (target === undefined) return;
  event.preventDefault();
  if (target.startsWith("line-")) tell({ kind: "line", line: Number(target.slice("line-".length)) });
  else if (target.startsWith("attack-")) choose(target);
  else document.getElementById(target)?.scrollIntoView();
});
