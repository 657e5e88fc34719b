/**
 * Templates: the core's snippets, whose fields Tab moves through. CodeMirror has its own, but there a template that is
 * inserted into a field, such as `length(…)` into a loop's condition, ends the one around it.
 */

import { pickedCompletion, type Completion } from "@codemirror/autocomplete";
import { isolateHistory } from "@codemirror/commands";
import {
  EditorState,
  StateEffect,
  StateField,
  type ChangeDesc,
  type Extension,
  type Transaction,
} from "@codemirror/state";
import { Decoration, EditorView, type Command } from "@codemirror/view";
import type { Span } from "../python/protocol";
import { INDENT } from "./margins";

/** The places of one field. The user types in the first, and the others repeat it. */
type Field = [Span, ...Span[]];

interface Template {
  /** The last is where the cursor ends up. */
  fields: Field[];
  active: number;
}

const PLACEHOLDER = /\$\{(\d+)(?::([^}]*))?\}/g;
const LAST = 0; // the number of the last field, as in the language server protocol
const setTemplate = StateEffect.define<Template | null>();
const fieldMark = Decoration.mark({ class: "template-field" });

/** The active field grows with what is typed at its ends. The others do not. */
function mapped({ fields, active }: Template, changes: ChangeDesc): Template {
  const moved = ({ from, to }: Span, grows: boolean): Span => {
    const start = changes.mapPos(from, grows ? -1 : 1);
    return { from: start, to: Math.max(start, changes.mapPos(to, grows ? 1 : -1)) };
  };
  return { fields: fields.map((field, index) => field.map((span) => moved(span, index === active)) as Field), active };
}

function updated(template: Template | null, transaction: Transaction): Template | null {
  const set = transaction.effects.find((effect) => effect.is(setTemplate));
  if (set) return set.value;
  if (!template || transaction.isUserEvent("undo") || transaction.isUserEvent("redo")) return null;
  const next = transaction.docChanged ? mapped(template, transaction.changes) : template;
  const [field] = next.fields[next.active]!;
  const cursor = transaction.newSelection.main;
  return field.from <= cursor.from && cursor.to <= field.to ? next : null;
}

const current = StateField.define<Template | null>({
  create: () => null,
  update: updated,
  provide: (field) =>
    EditorView.decorations.from(field, (template) => {
      const spans = template?.fields.flat().filter(({ from, to }) => from < to) ?? [];
      return Decoration.set(
        spans.map(({ from, to }) => fieldMark.range(from, to)),
        true,
      );
    }),
});

const repeatField = EditorState.transactionFilter.of((transaction) => {
  if (!transaction.docChanged || !hasRepeats(transaction.startState)) return transaction;
  const template = updated(transaction.startState.field(current), transaction);
  if (!template) return transaction;
  const [typed, ...repeats] = template.fields[template.active]!;
  const textOf = ({ from, to }: Span) => transaction.newDoc.sliceString(from, to);
  const insert = textOf(typed);
  const changes = repeats.filter((span) => textOf(span) !== insert).map((span) => ({ ...span, insert }));
  return [transaction, { changes, sequential: true }];
});

export const templates: Extension = [current, repeatField];

export function inTemplate(state: EditorState): boolean {
  return state.field(current) !== null;
}

/** Whether the cursor is in a field that is repeated, and so takes a name. */
export function hasRepeats(state: EditorState): boolean {
  const template = state.field(current);
  return !!template && template.fields[template.active]!.length > 1;
}

/** The text of a snippet that will start at `start`, on a line with this margin, and its fields in order. */
function expand(snippet: string, start: number, margin: string): { text: string; fields: Field[] } {
  const indented = snippet.replaceAll("\t", INDENT).replaceAll("\n", `\n${margin}`);
  const byNumber = new Map<number, Field>();
  let removed = 0;
  const text = indented.replace(PLACEHOLDER, (whole, number: string, content: string | undefined, at: number) => {
    const shown = content ?? "";
    const span = { from: start + at - removed, to: start + at - removed + shown.length };
    const earlier = byNumber.get(Number(number));
    byNumber.set(Number(number), earlier ? [...earlier, span] : [span]);
    removed += whole.length - shown.length;
    return shown;
  });
  const end = start + text.length;
  const numbers = [...byNumber.keys()].filter((number) => number !== LAST).sort((one, other) => one - other);
  const last = byNumber.get(LAST) ?? [{ from: end, to: end }];
  return { text, fields: [...numbers.map((number) => byNumber.get(number)!), last] };
}

/** Selects a field. At the last one the template is done. */
function goingTo(fields: Field[], active: number) {
  const [{ from, to }] = fields[active]!;
  return {
    selection: { anchor: from, head: to },
    effects: setTemplate.of(active < fields.length - 1 ? { fields, active } : null),
    scrollIntoView: true,
  };
}

/** Inside another template, the new fields take the place of the active one. */
export function insertTemplate(view: EditorView, snippet: string, span: Span, completion: Completion): void {
  const margin = /^\s*/.exec(view.state.doc.lineAt(span.from).text)![0];
  const { text, fields } = expand(snippet, span.from, margin);
  const changes = view.state.changes({ ...span, insert: text });
  const outer = view.state.field(current);
  const all = outer ? mapped(outer, changes).fields.toSpliced(outer.active, 1, ...fields) : fields;
  view.dispatch({
    changes,
    ...goingTo(all, outer?.active ?? 0),
    userEvent: "input.complete",
    annotations: [pickedCompletion.of(completion), isolateHistory.of("full")],
  });
}

function moveBy(distance: number): Command {
  return (view) => {
    const template = view.state.field(current);
    if (template) view.dispatch(goingTo(template.fields, Math.max(0, template.active + distance)));
    return !!template;
  };
}

export const nextField = moveBy(1);
export const previousField = moveBy(-1);

export function endTemplate(view: EditorView): void {
  if (inTemplate(view.state)) view.dispatch({ effects: setTemplate.of(null) });
}
