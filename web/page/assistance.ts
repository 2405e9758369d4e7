// Completion, hovering and going to a definition, each a request to the language server.
import { type CompletionContext, type CompletionResult, autocompletion } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import {
  EditorView,
  type Tooltip,
  activateHover,
  closeHoverTooltips,
  hoverTooltip,
  keymap,
} from "@codemirror/view";
import type { CompletionItem, Hover, Location, MarkupContent } from "vscode-languageserver-protocol";
import type { Client } from "./client.ts";
import { make } from "./dom.ts";
import { offsetOf, positionOf, spanOf } from "./positions.ts";

export function assistance(client: () => Client | undefined): Extension {
  const ask = async <Result>(method: string, view: Pick<EditorView, "state">, offset: number) =>
    (await client()?.ask<Result>(method, positionOf(view.state.doc, offset))) ?? null;

  // Most names of a protocol have a letter or two, and a list that opened for those would be in the way.
  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    const word = context.matchBefore(/[A-Za-z]\w*/);
    if (!context.explicit && (word?.text.length ?? 0) < 3) return null;
    const items = (await ask<CompletionItem[]>("completion", context, context.pos)) ?? [];
    // The list closes at a whole word, so that Enter then starts a new line.
    const isPartial = (text: string) => /^\w*$/.test(text) && items.every(({ label }) => label !== text);
    if (!context.explicit && !isPartial(word?.text ?? "")) return null;
    const options = items.map(({ label, detail }) => ({ label, detail }));
    return { from: word?.from ?? context.pos, options, validFor: isPartial };
  }

  async function hover(view: EditorView, offset: number): Promise<Tooltip | null> {
    const answer = await ask<Hover>("hover", view, offset);
    if (!answer?.range) return null;
    const { from, to } = spanOf(view.state.doc, answer.range);
    const { value } = answer.contents as MarkupContent;
    return {
      pos: from,
      end: to,
      create: () => ({ dom: make("pre", { className: "hover", role: "alert" }, value) }),
    };
  }

  function goToDefinition(view: EditorView, offset = view.state.selection.main.head): boolean {
    void ask<Location>("definition", view, offset).then((found) => {
      if (!found) return;
      const { start, end } = found.range;
      const selection = { anchor: offsetOf(view.state.doc, start), head: offsetOf(view.state.doc, end) };
      view.dispatch({ selection, scrollIntoView: true });
    });
    return true;
  }

  function explain(view: EditorView): boolean {
    activateHover(view, view.state.selection.main.head, 1, {
      until: (change) => change.selection !== undefined,
    });
    return true;
  }

  // Escape may have more to close.
  function closeHover(view: EditorView): boolean {
    view.dispatch({ effects: closeHoverTooltips });
    return false;
  }

  return [
    autocompletion({ override: [complete], icons: false }),
    hoverTooltip(hover, { hideOnChange: true }),
    keymap.of([
      { key: "Mod-b", run: goToDefinition, preventDefault: true },
      { key: "Escape", run: closeHover },
      { key: "Mod-i", run: explain, preventDefault: true },
    ]),
    EditorView.domEventHandlers({
      mousedown: (event, view) =>
        (event.ctrlKey || event.metaKey) && goToDefinition(view, view.posAtCoords(event, false)),
    }),
  ];
}
