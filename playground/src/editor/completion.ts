/** The core's proposals, in the core's order. Tab or a click takes one; Enter never does. */

import {
  autocompletion,
  completionKeymap,
  currentCompletions,
  insertCompletionText,
  pickedCompletion,
  selectedCompletionIndex,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { Prec, type EditorState, type Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { element, written } from "../dom";
import type { Proposal } from "../python/protocol";
import type { Python } from "../python/python";
import { hasRepeats, insertTemplate } from "./templates";

/** Those that would insert just what is there already. */
const typedOut = new WeakSet<Completion>();

/** Whether the word at the cursor is a whole suggestion, and the user has not moved to another in the list. */
export function isTypedOut(state: EditorState): boolean {
  return selectedCompletionIndex(state) === 0 && currentCompletions(state).some((each) => typedOut.has(each));
}

function option(proposal: Proposal, typed: string): Completion {
  const { label, kind, detail, documentation, snippet, also } = proposal;
  const completion: Completion = {
    label,
    detail,
    type: kind,
    info: documentation.length ? () => element("div", {}, ...written(documentation)) : undefined,
    apply(view, _completion, from, to) {
      const changes = view.state.changes(also ?? []);
      if (also) view.dispatch({ changes, userEvent: "input.complete" });
      const span = { from: changes.mapPos(from, -1), to: changes.mapPos(to, -1) };
      if (snippet) return insertTemplate(view, snippet, span, completion);
      view.dispatch(insertCompletionText(view.state, label, span.from, span.to), {
        annotations: pickedCompletion.of(completion),
      });
    },
  };
  if (label === typed && !snippet) typedOut.add(completion);
  return completion;
}

export function completion(python: Python): Extension {
  async function source(context: CompletionContext): Promise<CompletionResult | null> {
    const { state, pos, explicit } = context;
    if (!python.ready || !(explicit || context.matchBefore(/[^\s;,)\]]/))) return null;
    context.addEventListener("abort", () => undefined, { onDocChange: true });
    const found = await python.ask("complete", { text: state.doc.toString(), offset: pos }).catch(() => null);
    if (!found || (found.from === found.to && !explicit && !context.matchBefore(/\.\(?/))) return null;
    const typed = state.sliceDoc(found.from, pos);
    // A repeated field holds a name, which may be a new one: `i` must not turn into `if`.
    const proposals = found.proposals.filter(
      ({ kind, snippet }) => !hasRepeats(state) || (!snippet && kind !== "keyword"),
    );
    return { from: found.from, to: found.to, options: proposals.map((each) => option(each, typed)), filter: false };
  }

  return [
    Prec.highest(keymap.of(completionKeymap.filter((binding) => binding.key !== "Enter"))),
    autocompletion({ override: [source], defaultKeymap: false, interactionDelay: 0, icons: false }),
  ];
}
