/** One editor shows all programs in turn. Each keeps its own cursor and undo history for the life of the page. */

import { historyField } from "@codemirror/commands";
import { EditorState, type Extension } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Program } from "../programs/desk";

const KEPT = { history: historyField };

export class Switcher {
  private readonly states = new Map<string, unknown>();

  constructor(
    private readonly view: EditorView,
    private readonly extensions: Extension,
  ) {}

  /** A program that was open before comes back as it was left, which another tab may have outdated. */
  switchTo(program: Program, left: Program): void {
    const { view, extensions } = this;
    if (left.id) this.states.set(left.id, view.state.toJSON(KEPT));
    const kept = this.states.get(program.id ?? "");
    const config = { doc: program.text, extensions };
    view.setState(kept ? EditorState.fromJSON(kept, config, KEPT) : EditorState.create(config));
    view.scrollDOM.scrollTop = 0;
  }

  /** Changes only the stretch that differs, so that the cursor and the marks outside it stay. */
  changeTo(text: string): void {
    const old = this.view.state.doc.toString();
    if (old === text) return;
    const shorter = Math.min(old.length, text.length);
    let head = 0;
    while (head < shorter && old[head] === text[head]) head++;
    let tail = 0;
    while (tail < shorter - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    const changes = { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) };
    this.view.dispatch({ changes, filter: false });
  }
}
