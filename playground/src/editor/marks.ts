/** What the panes draw into an editor: live values, and the place of a step, an error or an item. */

import type { Text } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";
import { element, part } from "../dom";
import type { LiveValue, Span } from "../python/protocol";
import { Layer } from "./layer";

class ValueWidget extends WidgetType {
  constructor(private readonly label: string) {
    super();
  }
  override eq(other: ValueWidget): boolean {
    return other.label === this.label;
  }
  // Drawn by the style sheet, so that it is no part of the text for a selection or a screen reader.
  toDOM(): HTMLElement {
    return element("span", { class: "live-value", "data-label": this.label, "aria-hidden": "true" });
  }
  override ignoreEvent(): boolean {
    return false;
  }
}

export const liveValues = new Layer(
  (values: LiveValue[]) =>
    values.map(({ at, label }) => Decoration.widget({ widget: new ValueWidget(label), side: 1 }).range(at)),
  // The value of a line that is being edited is no longer known.
  (offset, { changes, startState }) => !changes.touchesRange(startState.doc.lineAt(offset).from, offset),
);

export type Place = Span & { kind: "step" | "error" | "item" };

export const place = new Layer((shown: Place | null, doc: Text) => {
  if (!shown) return [];
  const line = Decoration.line({ class: `line-of-${shown.kind}` }).range(doc.lineAt(shown.from).from);
  const phrase = Decoration.mark({ class: `place-of-${shown.kind}` });
  return shown.from < shown.to ? [line, phrase.range(shown.from, shown.to)] : [line];
});

/** The phrase that Explain is about. */
export const explained = new Layer((phrase: Span | undefined) =>
  phrase && phrase.from < phrase.to ? [Decoration.mark({ class: "explained" }).range(phrase.from, phrase.to)] : [],
);

/** Marks a place and scrolls the editor to it. The page itself stays put, for the user is busy elsewhere on it. */
export function showPlace(view: EditorView, shown: Place | null): void {
  view.dispatch({ effects: place.of(shown) });
  if (!shown) return;
  view.requestMeasure({
    key: place,
    read: () => [shown.from, shown.to].map((offset) => view.lineBlockAt(Math.min(offset, view.state.doc.length))),
    write([first, last]) {
      const { scrollTop, clientHeight } = view.scrollDOM;
      const { top } = first!;
      const bottom = last!.bottom + view.documentPadding.top;
      if (top >= scrollTop && bottom <= scrollTop + clientHeight) return;
      view.scrollDOM.scrollTop = top - Math.max(0, clientHeight - (bottom - top)) / 3;
    },
  });
}

export function select(view: EditorView, span: Span): void {
  view.dispatch({ selection: { anchor: span.from }, effects: EditorView.scrollIntoView(span.from, { yMargin: 60 }) });
  view.focus();
}

/** Not on a touch screen, where it would raise the keyboard over what has just been opened. */
export function focusEditor(): void {
  if (matchMedia("(pointer: fine)").matches) EditorView.findFromDOM(part("editor"))?.focus();
}
