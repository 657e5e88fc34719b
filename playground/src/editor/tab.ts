/** Tab takes a suggestion, or goes to a template's next field, or indents. After Escape it leaves the editor. */

import { acceptCompletion, closeCompletion, completionStatus } from "@codemirror/autocomplete";
import { indentLess } from "@codemirror/commands";
import { Prec, type Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { isTypedOut } from "./completion";
import { indent } from "./indentation";
import { endTemplate, inTemplate, nextField, previousField } from "./templates";

// CodeMirror ends this at the next other key. Its own two seconds are too few for some hands.
const LEAVING_MS = 3_600_000;

function tab(view: EditorView): boolean {
  const fieldIsFilled = inTemplate(view.state) && isTypedOut(view.state);
  if (!fieldIsFilled && acceptCompletion(view)) return true;
  closeCompletion(view);
  return nextField(view) || indent(view);
}

function escape(view: EditorView): boolean {
  // In a template, Escape and then Tab passes over a suggestion.
  if (inTemplate(view.state) && completionStatus(view.state) === "active") return closeCompletion(view);
  endTemplate(view);
  view.setTabFocusMode(LEAVING_MS);
  return false; // Escape also closes whatever is open
}

export const tabKey: Extension = [
  Prec.highest(
    keymap.of([
      { key: "Tab", run: tab, shift: (view) => previousField(view) || indentLess(view) },
      { key: "Escape", run: escape },
    ]),
  ),
  Prec.lowest(keymap.of([{ key: "Escape", run: () => true }])),
  EditorView.domEventObservers({
    blur: (_event, view) => view.setTabFocusMode(false),
    pointerdown: (_event, view) => view.setTabFocusMode(false),
  }),
];
