/** The core's proposals, in the core's order. Tab or a click takes one; Enter never does. */

import {
  acceptCompletion,
  autocompletion,
  completionKeymap,
  insertCompletionText,
  pickedCompletion,
  snippet,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { Prec, type Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { element, written } from "../dom";
import type { Proposal } from "../python/protocol";
import type { Python } from "../python/python";

/** As in the protocol's snippets, the cursor ends up after the text unless the snippet says where. */
function withLastStop(template: string): string {
  return template.includes("${0") ? template : template + "${0}";
}

function option(proposal: Proposal): Completion {
  const { label, kind, detail, documentation, also } = proposal;
  return {
    label,
    detail,
    type: kind,
    info: documentation.length ? () => element("div", {}, ...written(documentation)) : undefined,
    apply(view, completion, from, to) {
      if (also) {
        const changes = view.state.changes(also);
        view.dispatch({ changes, userEvent: "input.complete" });
        [from, to] = [changes.mapPos(from, -1), changes.mapPos(to, -1)];
      }
      if (proposal.snippet) snippet(withLastStop(proposal.snippet))(view, completion, from, to);
      else
        view.dispatch(insertCompletionText(view.state, label, from, to), {
          annotations: pickedCompletion.of(completion),
        });
    },
  };
}

export function completion(python: Python): Extension {
  async function source(context: CompletionContext): Promise<CompletionResult | null> {
    if (!python.ready || !(context.explicit || context.matchBefore(/[^\s;,)\]]/))) return null;
    context.addEventListener("abort", () => undefined, { onDocChange: true });
    const found = await python
      .ask("complete", { text: context.state.doc.toString(), offset: context.pos })
      .catch(() => null);
    if (!found || (found.from === found.to && !context.explicit && !context.matchBefore(/\.\(?/))) return null;
    return { from: found.from, to: found.to, options: found.proposals.map(option), filter: false };
  }

  const keys = [
    ...completionKeymap.filter((binding) => binding.key !== "Enter"),
    { key: "Tab", run: acceptCompletion },
  ];
  return [
    Prec.highest(keymap.of(keys)),
    autocompletion({ override: [source], defaultKeymap: false, interactionDelay: 0, icons: false }),
  ];
}
