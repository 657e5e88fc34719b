/** A line too long for its pane goes on a little to the right of where it began, so that the program keeps its shape. */

import { countColumn, RangeSetBuilder } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import { drawnInView } from "./layer";

const FURTHER = 4;
const DEEPEST = 20;

function hangingIndents({ state, viewport }: EditorView): DecorationSet {
  const indents = new RangeSetBuilder<Decoration>();
  for (let number = state.doc.lineAt(viewport.from).number; number <= state.doc.lineAt(viewport.to).number; number++) {
    const { from, text } = state.doc.line(number);
    const columns = Math.min(DEEPEST, countColumn(text, state.tabSize, text.search(/\S|$/)) + FURTHER);
    indents.add(from, from, Decoration.line({ attributes: { style: `--hang: ${columns}ch` } }));
  }
  return indents.finish();
}

export const wrapping = [EditorView.lineWrapping, drawnInView(hangingIndents)];
