/** One moment of a run, in words: where it stands, its error, and its variables. */

import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { element, plural, remark } from "../dom";
import { coloured } from "../editor/colours";
import type { Frame, Moment } from "../python/protocol";
import { describeNotes, describeProblem } from "./problems";

function variableList(variables: Frame["variables"]): HTMLElement {
  const lines = variables.map(({ name, value }) => element("li", {}, element("var", {}, name), " = ", coloured(value)));
  return element("ul", { class: "variables" }, ...lines);
}

function describeFrame({ routine, depth, variables }: Frame, hasFailed: boolean): HTMLElement[] {
  const owner = routine === null ? "the main program" : element("code", {}, routine);
  const nesting = depth > 1 ? ` (${plural(depth, "call")} deep)` : "";
  const when = hasFailed ? ", when it failed" : "";
  const label = element("h3", {}, "Variables of ", owner, nesting + when, variables.length ? "" : ": none");
  return variables.length ? [label, variableList(variables)] : [label];
}

/** Empty at the end of a run, and at an error. */
export function whatIsNext({ next }: Moment, doc: Text): string {
  return next ? `Line ${doc.lineAt(next.from).number} is next.` : "";
}

/** An error's notes can be many, so they follow the variables that it concerns. */
export function describeMoment(moment: Moment, view: EditorView, doc: Text): HTMLElement[] {
  const { next, error, frames, result } = moment;
  const [innermost, ...outer] = frames;
  const parts: HTMLElement[] = [];
  if (error) parts.push(describeProblem({ ...error, related: [], notes: [] }, view, doc));
  if (next) parts.push(remark(whatIsNext(moment, doc)));
  if (result !== null) parts.push(variableList([{ name: "result", value: result }]));
  if (innermost) parts.push(...describeFrame(innermost, !!error && !next));
  const notes = error ? describeNotes(error, view, doc) : [];
  if (notes.length) parts.push(element("div", { class: "problem" }, ...notes));
  for (const frame of outer) parts.push(...describeFrame(frame, false));
  if (frames.some(({ variables }) => variables.some(({ value }) => value === "Ω"))) {
    parts.push(remark("Ω: declared, but not given a value yet."));
  }
  return parts;
}
