/** The concrete syntax, in which the item at the source's cursor is marked. */

import { EditorState, type Text } from "@codemirror/state";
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
    // In the indentation, or after the last `;`, the cursor is still on that line's item.
    const line = doc.lineAt(selection.main.head);
    const first = line.from + line.text.search(/\S|$/);
    const cursor = Math.max(first, selection.main.head);
    const innermost = (offset: number) =>
      this.items.findLast(({ source }) => source.from <= offset && offset <= source.to);
    const [around, onLine] = [
      innermost(cursor),
      this.items.findLast(({ source }) => first <= source.from && source.from <= cursor),
    ];
    const item = around && around.source.from >= first ? around : (onLine ?? around);
    showPlace(this.view, item ? { ...item.concrete, kind: "item" } : null);
  }
}
