/** What the core says about a phrase under the pointer. */

import { Prec, type Extension } from "@codemirror/state";
import {
  closeHoverTooltips,
  type EditorView,
  hasHoverTooltips,
  hoverTooltip,
  keymap,
  type Tooltip,
} from "@codemirror/view";
import { element, written } from "../dom";
import type { Hover } from "../python/protocol";
import type { Python } from "../python/python";
import { coloured } from "./colours";

function textOf(block: Hover["blocks"][number]): string {
  return block.runs.map((run) => run.text).join("");
}

function drawn(block: Hover["blocks"][number]): HTMLElement {
  if (block.kind === "rule") return element("hr");
  if (block.kind === "code") return element("pre", {}, coloured(textOf(block)));
  return element("p", { class: block.kind }, ...written(block.runs));
}

export function drawHover(found: Hover): HTMLElement {
  return element("div", { class: "hover" }, ...found.blocks.map(drawn));
}

function tooltip(found: Hover): Tooltip {
  return {
    pos: found.from,
    end: found.to,
    create: () => ({ dom: drawHover(found) }),
  };
}

export function hover(python: Python): Extension {
  const source = hoverTooltip(
    async (view, position, side) => {
      const offset = side < 0 ? Math.max(0, position - 1) : position;
      const found = python.ready
        ? await python.ask("hover", { text: view.state.doc.toString(), offset }).catch(() => null)
        : null;
      return found && tooltip(found);
    },
    { hideOnChange: true },
  );
  const close = (view: EditorView) => {
    if (!hasHoverTooltips(view.state)) return false;
    view.dispatch({ effects: closeHoverTooltips });
    return true;
  };
  // Last, so that a problem at the same place comes first.
  return [Prec.lowest(source), keymap.of([{ key: "Escape", run: close }])];
}
