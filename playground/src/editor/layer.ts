/** Two ways to decorate an editor: from data that comes later, and from the text in view. */

import { StateEffect, StateField, type Extension, type Range, type Text, type Transaction } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin, type DecorationSet, type ViewUpdate } from "@codemirror/view";

/** Decorations that are drawn from some data, and move with the text until they are drawn anew. */
export class Layer<Data> {
  private readonly effect = StateEffect.define<{ data: Data }>();
  readonly field: StateField<DecorationSet>;

  constructor(
    draw: (data: Data, doc: Text) => Range<Decoration>[],
    survives: (offset: number, transaction: Transaction) => boolean = () => true,
  ) {
    this.field = StateField.define({
      create: () => Decoration.none,
      update: (decorations, transaction) => {
        const drawn = transaction.effects.find((effect) => effect.is(this.effect));
        if (drawn) return Decoration.set(draw(drawn.value.data, transaction.newDoc), true);
        if (!transaction.docChanged) return decorations;
        return decorations.update({ filter: (from) => survives(from, transaction) }).map(transaction.changes);
      },
      provide: (field) => EditorView.decorations.from(field),
    });
  }

  of(data: Data): StateEffect<unknown> {
    return this.effect.of({ data });
  }
}

export function drawnInView(draw: (view: EditorView) => DecorationSet): Extension {
  return ViewPlugin.define(
    (view) => ({
      decorations: draw(view),
      update({ docChanged, viewportChanged }: ViewUpdate) {
        if (docChanged || viewportChanged) this.decorations = draw(view);
      },
    }),
    { decorations: (plugin) => plugin.decorations },
  );
}
