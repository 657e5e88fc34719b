/**
 * Enter breaks the line at once, and the core then says where the lines belong. The places of the keys are kept
 * until it has answered for the very text in the editor, so the result does not depend on how fast one types.
 */

import { Annotation, type Extension, type Transaction } from "@codemirror/state";
import { ViewPlugin, type EditorView, type ViewUpdate } from "@codemirror/view";
import type { Key } from "../python/protocol";
import { oneAtATime, type Python } from "../python/python";

const reindents = Annotation.define<true>();

function keyOf(transaction: Transaction): string | undefined {
  if (!transaction.isUserEvent("input") || transaction.annotation(reindents)) return undefined;
  let typed = "";
  transaction.changes.iterChanges((_fromA, _toA, _fromB, _toB, inserted) => (typed = inserted.toString()));
  if (/^\n[ \t]*$/.test(typed)) return "\n";
  return transaction.isUserEvent("input.type") && !typed.includes("\n") ? typed.at(-1) : undefined;
}

export function indentation(python: Python): Extension {
  return ViewPlugin.define((view: EditorView) => {
    let keys: Key[] = [];

    const settle = oneAtATime(async () => {
      const { doc } = view.state;
      if (!keys.length) return;
      // A text on which the core fails is reported by the check.
      const edits = await python.ask("indent", { text: doc.toString(), keys }).catch(() => []);
      if (view.state.doc !== doc) return;
      keys = [];
      if (!edits.length) return;
      const changes = view.state.changes(edits);
      const selection = view.state.selection.map(changes, 1);
      view.dispatch({ changes, selection, userEvent: "input.type", annotations: reindents.of(true) });
    });

    return {
      update(update: ViewUpdate) {
        for (const transaction of update.transactions) {
          keys = keys.map(({ key, offset }) => ({ key, offset: transaction.changes.mapPos(offset) }));
          if (transaction.isUserEvent("undo") || transaction.isUserEvent("input.paste")) keys = [];
          const key = keyOf(transaction);
          if (key) keys.push({ key, offset: transaction.newSelection.main.head });
        }
        if (update.docChanged) settle();
      },
      destroy() {
        keys = [];
      },
    };
  });
}
