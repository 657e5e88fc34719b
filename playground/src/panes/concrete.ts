/** The concrete syntax, in which the item at the source's cursor is marked. */

import { EditorState, type Line, type Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { part } from "../dom";
import { names } from "../editor/colours";
import { showPlace } from "../editor/marks";
import { viewing } from "../editor/setup";
import type { Concrete, Refusal } from "../python/protocol";

export class ConcretePane {
  private readonly view = new EditorView({
    parent: part("concrete"),
    extensions: [
      viewing("Concrete syntax of the program"),
      EditorState.readOnly.of(true),
      EditorView.editable.of(false),
    ],
  });
  private items: Concrete["items"] = [];
  private restored: Text | undefined;

  constructor(private readonly source: EditorView) {}

  /** A refusal leaves the last good text, marked as stale. */
  show(answer: Concrete | Refusal): void {
    const refused = "refusal" in answer;
    const stale = this.view.state.doc.length ? "Stale: " : "None yet: ";
    part("concrete-state").textContent = refused ? stale + answer.refusal : "";
    part("concrete").classList.toggle("stale", refused);
    if (refused) return showPlace(this.view, null);
    const { scrollTop } = this.view.scrollDOM;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: answer.text },
      effects: names.of(answer.colours),
    });
    this.view.scrollDOM.scrollTop = scrollTop;
    this.items = answer.items;
    this.restored = this.source.state.doc;
    this.follow();
  }

  clear(): void {
    this.show({ text: "", colours: [], items: [] });
  }

  follow(): void {
    const { doc, selection } = this.source.state;
    if (doc !== this.restored) return;
    const item = this.itemAt(selection.main.head, doc.lineAt(selection.main.head));
    showPlace(this.view, item ? { ...item.concrete, kind: "item" } : null);
  }

  /** The innermost item around the cursor. Between items, the nearest on the line, or else the next. */
  private itemAt(cursor: number, line: Line): Concrete["items"][number] | undefined {
    const start = line.from + line.text.search(/\S|$/);
    const offset = Math.max(start, cursor);
    const onLine = this.items.filter(({ source }) => source.from <= offset && source.to >= start);
    const around = onLine.findLast(({ source }) => offset <= source.to);
    const ended = onLine.findLast(({ source }) => source.to < offset);
    if (around && (!ended || around.source.from >= start)) return around;
    return ended ?? this.items.find(({ source }) => source.from >= offset);
  }
}
