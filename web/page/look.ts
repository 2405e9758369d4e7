// How the page looks: light or dark, the size of its text, and where the editor ends.
import { type Theme, applyTheme, element } from "./dom.ts";
import { keepSetting, setting } from "./drafts.ts";
import type { ToFrame } from "./frame-messages.ts";

const clamp = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most);

export function setUpLook(tellFrame: (message: ToFrame) => void): void {
  const themes = element("theme", HTMLSelectElement);
  const divider = element("divider", HTMLElement);
  const { style } = document.documentElement;
  let scale = Number(setting("scale")) || 1;
  let share = Number(setting("share")) || 45;
  themes.value = setting("theme") ?? "system";

  function apply(): void {
    const theme = (themes.value || "system") as Theme;
    scale = clamp(scale, 0.7, 2);
    share = clamp(Math.round(share), 15, 85);
    style.setProperty("--scale", String(scale));
    style.setProperty("--share", `${share}%`);
    divider.ariaValueNow = String(share);
    applyTheme(theme);
    tellFrame({ kind: "look", theme, fontSize: getComputedStyle(document.documentElement).fontSize });
  }

  function change(): void {
    apply();
    for (const [name, value] of Object.entries({ theme: themes.value, scale, share }))
      keepSetting(name, String(value));
  }

  themes.onchange = change;
  for (const [id, factor] of [
    ["smaller", 1 / 1.12],
    ["larger", 1.12],
  ] as const) {
    element(id, HTMLButtonElement).onclick = () => {
      scale *= factor;
      change();
    };
  }
  divider.onkeydown = ({ key }) => {
    share += { ArrowLeft: -4, ArrowRight: 4 }[key] ?? 0;
    change();
  };
  divider.onpointerdown = (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = ({ pointerId, clientX }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    share = (100 * clientX) / innerWidth;
    change();
  };
  addEventListener("resize", apply);
  apply();
}
