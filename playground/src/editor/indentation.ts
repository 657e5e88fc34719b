/**
 * Enter breaks the line at once, and the core then says where the lines belong. The places of the keys are kept
 * until it has answered for the very text in the editor, so the result does not depend on how fast one types.
 *
 * Someone who copies a program types its indentation too. So the spaces and Tabs that follow Enter count from the left
 * edge, and the line gets the deeper of that margin and the core's.
 */

import { indentMore } from "@codemirror/commands";
import { Annotation, EditorState, type Extension, type Transaction } from "@codemirror/state";
import { EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import type { Key } from "../python/protocol";
import { oneAtATime, type Python } from "../python/python";
import { beforeCursor, INDENT, inMargin } from "./margins";

/** Marks a change of a margin that is no key for the core to look at. */
const reindents = Annotation.define<true>();

function keyOf(transaction: Transaction): string | undefined {
  if (!transaction.isUserEvent("input") || transaction.annotation(reindents)) return undefined;
  const cursor = transaction.newSelection.main.head;
  let typed = "";
  transaction.changes.iterChanges((_fromA, _toA, from, to, inserted) => {
    if (from <= cursor && cursor <= to) typed = inserted.toString();
  });
  if (/^\n[ \t]*$/.test(typed)) return "\n";
  return transaction.isUserEvent("input.type") && !typed.includes("\n") ? typed.at(-1) : undefined;
}

class Indenter {
  private keys: Key[] = [];
  /** The Enter that opened the cursor's line, until the user leaves that line or changes its margin in another way. */
  private enter: Key | undefined;
  /** Whether Tab was pressed after it. That shows at once, and is counted from the left edge when the line is left. */
  private tabbed = false;

  constructor(
    private readonly view: EditorView,
    private readonly python: Python,
  ) {}

  update(update: ViewUpdate): void {
    for (const transaction of update.transactions) this.follow(transaction);
    if (update.docChanged) this.settle();
  }

  destroy(): void {
    this.keys = [];
  }

  /** A space in the margin of a new line. It adds nothing until the user has typed more than is there. */
  space(): boolean {
    const { state } = this.view;
    if (!this.enter || !inMargin(state)) return false;
    this.enter.columns += 1;
    if (this.enter.columns > beforeCursor(state).length) {
      this.view.dispatch(state.replaceSelection(" "), { userEvent: "input.type", annotations: reindents.of(true) });
    }
    return true;
  }

  tab(): void {
    if (!this.enter || !inMargin(this.view.state)) return;
    this.enter.columns += INDENT.length;
    this.tabbed = true;
    this.keys = this.keys.filter((key) => key !== this.enter);
  }

  private follow(transaction: Transaction): void {
    const { changes, newDoc, newSelection } = transaction;
    for (const key of new Set([...this.keys, this.enter])) if (key) key.offset = changes.mapPos(key.offset);
    if (transaction.isUserEvent("undo") || transaction.isUserEvent("input.paste")) {
      this.keys = [];
      this.enter = undefined;
    }
    const typed = keyOf(transaction);
    const key = typed ? { key: typed, offset: newSelection.main.head, columns: 0 } : undefined;
    if (typed === "\n") {
      if (this.enter && this.tabbed) this.keys.push({ ...this.enter, offset: newDoc.lineAt(this.enter.offset).from });
      this.enter = key;
      this.tabbed = false;
    }
    if (key) this.keys.push(key);
    const line = newDoc.lineAt(newSelection.main.head);
    const leftLine = this.enter && newDoc.lineAt(this.enter.offset).number !== line.number;
    const tookBack = transaction.isUserEvent("delete") && !line.text.trim();
    if (leftLine || tookBack || transaction.isUserEvent("select")) this.enter = undefined;
  }

  private readonly settle: () => void = oneAtATime(async () => {
    const { view, keys } = this;
    const { doc } = view.state;
    if (!keys.length) return;
    const asked = JSON.stringify(keys);
    // A text on which the core fails is reported by the check.
    const edits = await this.python.ask("indent", { text: doc.toString(), keys }).catch(() => []);
    if (view.state.doc !== doc || JSON.stringify(this.keys) !== asked) return this.settle();
    this.keys = [];
    if (!edits.length) return;
    const changes = view.state.changes(edits);
    const selection = view.state.selection.map(changes, 1);
    view.dispatch({ changes, selection, userEvent: "input.type", annotations: reindents.of(true) });
  });
}

const indenter = ViewPlugin.define((view, python: Python) => new Indenter(view, python));

/** Pasted lines bring their own margin, which replaces the one at the cursor. */
const pasteOverMargin = EditorState.transactionFilter.of((transaction) => {
  const { startState, newDoc } = transaction;
  const { from } = startState.selection.main;
  if (!transaction.isUserEvent("input.paste") || !inMargin(startState)) return transaction;
  const pasted = newDoc.sliceString(from, transaction.newSelection.main.head);
  if (!/^[ \t]+\S/.test(pasted)) return transaction;
  return [transaction, { changes: { from: startState.doc.lineAt(from).from, to: from }, sequential: true }];
});

/** Tab in a margin or on a selection indents the lines. After text it inserts spaces. */
export function indent(view: EditorView): boolean {
  const { state } = view;
  view.plugin(indenter)?.tab();
  if (inMargin(state) || !state.selection.main.empty) return indentMore(view);
  view.dispatch(state.replaceSelection(INDENT), { userEvent: "input.indent" });
  return true;
}

export function indentation(python: Python): Extension {
  return [
    indenter.of(python),
    pasteOverMargin,
    EditorView.inputHandler.of((view, _from, _to, text) => text === " " && !!view.plugin(indenter)?.space()),
  ];
}
