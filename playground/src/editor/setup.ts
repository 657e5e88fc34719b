/** The extensions of the two editors. */

import { defaultKeymap, history, historyKeymap, insertNewlineKeepIndent } from "@codemirror/commands";
import { nextDiagnostic, previousDiagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import type { Extension } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  tooltips,
} from "@codemirror/view";
import type { Python } from "../python/python";
import { colours } from "./colours";
import { completion } from "./completion";
import { headings } from "./headings";
import { hover } from "./hover";
import { indentation } from "./indentation";
import { explained, liveValues, place } from "./marks";
import { tabKey } from "./tab";
import { templates } from "./templates";
import { wrapping } from "./wrapping";

export function viewing(label: string): Extension {
  return [
    colours,
    place.field,
    highlightSpecialChars(),
    wrapping,
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
  ];
}

// These two keys belong to the page: Run and Explain.
const editingKeys = defaultKeymap.filter(({ key }) => key !== "Mod-Enter" && key !== "Mod-i");

export function editing(python: Python): Extension {
  return [
    viewing("Lingua program"),
    lineNumbers(),
    highlightActiveLine(),
    history(),
    tooltips({ tooltipSpace: () => new DOMRect(6, 6, document.documentElement.clientWidth - 12, innerHeight - 12) }),
    liveValues.field,
    explained.field,
    headings.field,
    tabKey,
    templates,
    completion(python),
    hover(python),
    indentation(python),
    keymap.of([
      { key: "Enter", run: insertNewlineKeepIndent, shift: insertNewlineKeepIndent },
      { key: "F8", run: nextDiagnostic, shift: previousDiagnostic },
      ...editingKeys,
      ...historyKeymap,
      ...searchKeymap,
    ]),
  ];
}
