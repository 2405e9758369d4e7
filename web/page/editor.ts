// The editor. It knows no language: all that it shows comes from the language server.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Position, SemanticTokens } from "vscode-languageserver-protocol";
import { assistance } from "./assistance.ts";
import type { Client, Findings } from "./client.ts";
import { marks, withColours, withMoveAt, withVerdicts } from "./marks.ts";
import { offsetOf, spanOf } from "./positions.ts";

type Fix = Findings["fixes"][number];

interface Surroundings {
  client: () => Client | undefined;
  edited: (text: string) => void;
  chooseGoal: (goal: number) => void;
}

const invitation = `Type a protocol here, or choose one of the examples. This is Alice-and-Bob notation:

Protocol: Hello
Types: Agent A, B; Number N; Function pk
Knowledge: A: A, B, pk; B: B, pk, inv(pk(B))
Actions:
  A -> B: {N, A}pk(B)
Goals:
  N secret between A, B`;

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  readonly #surroundings: Surroundings;
  /** Of the drafts that are not shown, so that each keeps its cursor and what can be undone. */
  readonly #states = new Map<string, EditorState>();
  #id = "";
  /** Empty once the text has changed. */
  #fixes: Fix[] = [];

  constructor(parent: HTMLElement, surroundings: Surroundings) {
    this.#surroundings = surroundings;
    this.#extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      highlightSpecialChars(),
      highlightSelectionMatches(),
      bracketMatching(),
      placeholder(invitation),
      marks,
      assistance(surroundings.client),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The model" }),
      // Tab is not among these, so it leaves the editor.
      keymap.of([
        { key: "F8", run: nextDiagnostic },
        { key: "Mod-.", run: () => this.#mendNearest(), preventDefault: true },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
      ]),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged) return;
        this.#fixes = [];
        surroundings.edited(state.doc.toString());
      }),
    ];
    this.#view = new EditorView({ parent });
  }

  show(id: string, text: string): void {
    this.#states.set(this.#id, this.#view.state);
    const kept = this.#states.get(id);
    this.#id = id;
    this.#view.setState(
      kept?.doc.toString() === text ? kept : EditorState.create({ doc: text, extensions: this.#extensions }),
    );
    this.#view.dispatch({ effects: EditorView.scrollIntoView(this.#view.state.selection.main.head) });
    this.showFindings({ diagnostics: [], fates: [], fixes: [] });
  }

  /** As an edit, which can be undone. */
  replaceText(insert: string): void {
    const { doc } = this.#view.state;
    if (doc.toString() !== insert) this.#view.dispatch({ changes: { from: 0, to: doc.length, insert } });
  }

  focus(): void {
    this.#view.focus();
  }

  async colour(client: Client): Promise<void> {
    const types = await client.tokenTypes;
    const tokens = await client.ask<SemanticTokens>("semanticTokens/full");
    if (tokens) this.#view.dispatch({ effects: withColours(this.#view.state.doc, tokens.data, types) });
  }

  showFindings({ diagnostics, fates, fixes }: Findings): void {
    const { state } = this.#view;
    this.#fixes = fixes;
    const underlined = diagnostics.map(({ range, severity, message }, index): Diagnostic => ({
      ...spanOf(state.doc, range),
      severity: severity === 1 ? "error" : severity === 2 ? "warning" : "info",
      message,
      actions: fixes
        .filter((fix) => fix.diagnostic === index)
        .map((fix) => ({ name: fix.title, apply: () => this.mend(fix) })),
    }));
    // A goal has its verdict beside it, and a check that was cut short is about no place.
    const isAboutText = (_: Diagnostic, index: number) =>
      !["attack", "inconclusive"].includes(String(diagnostics[index]?.code));
    this.#view.dispatch(setDiagnostics(state, underlined.filter(isAboutText)), {
      effects: withVerdicts(state.doc, fates, this.#surroundings.chooseGoal),
    });
  }

  mend(fix: Fix): void {
    if (!this.#fixes.includes(fix)) return;
    const { from, to } = spanOf(this.#view.state.doc, fix.range);
    const selection = { anchor: from + fix.text.length };
    this.#view.dispatch({ changes: { from, to, insert: fix.text }, selection, scrollIntoView: true });
    this.focus();
  }

  goTo(position: Position): void {
    const anchor = offsetOf(this.#view.state.doc, position);
    this.#view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: "center" }),
    });
    this.focus();
  }

  /** Marks the line, from 1, of the move that a player shows; 0 marks none. */
  markMove(line: number, scrolls: boolean): void {
    const { doc } = this.#view.state;
    const start = line >= 1 && line <= doc.lines ? doc.line(line).from : undefined;
    const scroll = scrolls && start !== undefined ? [EditorView.scrollIntoView(start, { yMargin: 60 })] : [];
    this.#view.dispatch({ effects: [withMoveAt(start), ...scroll] });
  }

  #mendNearest(): boolean {
    const { doc, selection } = this.#view.state;
    const distance = (fix: Fix) => Math.abs(offsetOf(doc, fix.range.start) - selection.main.head);
    const [nearest] = this.#fixes.toSorted((left, right) => distance(left) - distance(right));
    if (nearest) this.mend(nearest);
    return true;
  }
}
