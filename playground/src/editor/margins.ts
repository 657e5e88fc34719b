/** The blanks at the start of a line. */

import type { EditorState } from "@codemirror/state";

export const INDENT = "  ";

/** The text between the start of the cursor's line and the cursor. */
export function beforeCursor(state: EditorState): string {
  const { from } = state.selection.main;
  return state.sliceDoc(state.doc.lineAt(from).from, from);
}

/** Whether there is a plain cursor, with only blanks before it on its line. */
export function inMargin(state: EditorState): boolean {
  return state.selection.main.empty && !beforeCursor(state).trim();
}
