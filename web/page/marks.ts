// What the editor draws on the text: the colours of its words, the verdicts, and the line of the current move.
import { type Range, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { Findings } from "./client.ts";
import { make } from "./dom.ts";
import { offsetOf } from "./positions.ts";

/** Decorations that move with the text until they are replaced. */
function layer() {
  const replace = StateEffect.define<Range<Decoration>[]>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(marks, { changes, effects }) {
      const replacement = effects.findLast((effect) => effect.is(replace));
      return replacement?.is(replace) ? Decoration.set(replacement.value, true) : marks.map(changes);
    },
    provide: (marks) => EditorView.decorations.from(marks),
  });
  return { field, replace };
}

const colours = layer();
const verdicts = layer();
const move = layer();
export const marks = [colours.field, verdicts.field, move.field];

/** `data` has five numbers for each token, whose place is counted from that of the one before. */
export function withColours(text: Text, data: number[], types: string[]) {
  const styles = types.map((type) => Decoration.mark({ class: `token-${type}` }));
  const ranges: Range<Decoration>[] = [];
  const position = { line: 0, character: 0 };
  for (let index = 0; index < data.length; index += 5) {
    const [lines = 0, characters = 0, length = 0, type = 0] = data.slice(index, index + 4);
    position.line += lines;
    position.character = characters + (lines === 0 ? position.character : 0);
    const from = offsetOf(text, position);
    const style = styles[type];
    if (style) ranges.push(style.range(from, from + length));
  }
  return colours.replace.of(ranges);
}

type Fate = Findings["fates"][number];

class Verdict extends WidgetType {
  readonly #fate: Fate;
  readonly #choose: () => void;

  constructor(fate: Fate, choose: () => void) {
    super();
    this.#fate = fate;
    this.#choose = choose;
  }

  toDOM(): HTMLElement {
    const { label, tone, summary } = this.#fate;
    return make("span", { className: `verdict ${tone}`, title: summary, onclick: this.#choose }, label);
  }
}

/** `choose` gets the number of a goal, from 1, when its verdict is clicked. */
export function withVerdicts(text: Text, fates: Fate[], choose: (goal: number) => void) {
  const widget = (fate: Fate, index: number) =>
    Decoration.widget({ widget: new Verdict(fate, () => choose(index + 1)), side: 1 });
  return verdicts.replace.of(
    fates.map((fate, index) => widget(fate, index).range(offsetOf(text, fate.position))),
  );
}

export const withMoveAt = (lineStart?: number) =>
  move.replace.of(
    lineStart === undefined ? [] : [Decoration.line({ class: "current-move" }).range(lineStart)],
  );
