// Finding and making elements. Text only ever goes in as text.

export function element<Type extends HTMLElement>(id: string, type: new () => Type): Type {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Pick<HTMLElement, "className" | "title" | "onclick" | "ariaLabel" | "role">> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export type Theme = "system" | "light" | "dark";

const darkRules = new WeakSet<CSSMediaRule>();

/** Turns the rules for a dark system on or off, in the page's style sheets and in a report's. */
export function applyTheme(theme: Theme): void {
  document.documentElement.style.colorScheme = theme === "system" ? "" : theme;
  const condition = { system: "screen and (prefers-color-scheme: dark)", light: "not all", dark: "screen" }[
    theme
  ];
  for (const sheet of document.styleSheets) {
    for (const rule of sheet.cssRules) {
      if (!(rule instanceof CSSMediaRule)) continue;
      if (rule.conditionText.includes("prefers-color-scheme")) darkRules.add(rule);
      if (darkRules.has(rule)) rule.media.mediaText = condition;
    }
  }
}
