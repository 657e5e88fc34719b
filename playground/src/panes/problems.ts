/** Problems, as a list under the editor and as underlines in it. */

import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { button, element, part, plural, written } from "../dom";
import { select } from "../editor/marks";
import type { Fix, Problem, Span } from "../python/protocol";

const SEVERITIES = ["error", "warning", "hint"] as const;

/** `doc` is the text that the problem is about. Once the editor holds another, its buttons do nothing. */
export function describeProblem(problem: Problem, view: EditorView, doc: Text): HTMLElement {
  const whileCurrent = (action: () => void) => () => view.state.doc === doc && action();
  const link = (span: Span) =>
    button(
      { class: "place" },
      whileCurrent(() => select(view, span)),
      `Line ${doc.lineAt(span.from).number}`,
    );
  const apply = (fix: Fix) => {
    view.dispatch({ changes: fix.edits, userEvent: "fix" });
    view.focus();
  };
  const explanation = {
    class: "code",
    href: `docs/diagnostics.html#${problem.code}`,
    target: "_blank",
    title: "Explain this code",
  };
  return element(
    "div",
    { class: `problem ${problem.severity}` },
    element(
      "p",
      { class: "head" },
      element("b", {}, problem.severity),
      link(problem),
      element("a", explanation, problem.code),
    ),
    element("p", {}, ...written(problem.message)),
    ...problem.related.map((other) => element("p", { class: "note" }, link(other), " ", ...written(other.message))),
    ...problem.notes.map((note) => element("p", { class: "note" }, ...written(note))),
    ...problem.fixes.map((fix) =>
      button(
        { class: "fix" },
        whileCurrent(() => apply(fix)),
        ...written(fix.title),
      ),
    ),
  );
}

function summarise(text: string, state: string): void {
  const summary = part("problem-count");
  summary.className = state;
  // A screen reader speaks at each change.
  if (summary.textContent !== text) summary.textContent = text;
}

export function showProblems(view: EditorView, problems: Problem[]): void {
  const { doc } = view.state;
  const diagnostics = problems.map((problem): Diagnostic => ({
    from: problem.from,
    to: problem.to,
    severity: problem.severity,
    message: problem.message.map((run) => run.text).join(""),
    renderMessage: () => describeProblem(problem, view, doc),
  }));
  view.dispatch(setDiagnostics(view.state, diagnostics));
  const groups = SEVERITIES.map((severity) => problems.filter((problem) => problem.severity === severity)).filter(
    (group) => group.length,
  );
  const counts = groups.map((group) => plural(group.length, group[0]!.severity));
  summarise(counts.join(", ") || "No problems", groups[0]?.[0]?.severity ?? "clean");
  const list = part("problem-list");
  const controls = () => [...list.querySelectorAll<HTMLElement>("button, a")];
  const focused = controls().find((control) => control === document.activeElement);
  list.replaceChildren(...groups.flat().map((problem) => element("li", {}, describeProblem(problem, view, doc))));
  // The list is drawn again when the trial run ends, which must not take the keyboard's place away.
  const context = (control: HTMLElement) => control.closest(".problem")?.querySelector(".head")?.textContent;
  if (focused)
    controls()
      .find((control) => control.isEqualNode(focused) && context(control) === context(focused))
      ?.focus();
}

export function showUnchecked(view: EditorView, reason = ""): void {
  view.dispatch(setDiagnostics(view.state, []));
  summarise(reason ? "Not checked" : "Not checked yet", reason && "warning");
  part("problem-list").replaceChildren(...(reason ? [element("li", { class: "problem warning" }, reason)] : []));
}

/** The keyboard's way to the fixes: those of the cursor's line, or else the first. */
export function focusFix(view: EditorView): void {
  const line = `Line ${view.state.doc.lineAt(view.state.selection.main.head).number}`;
  const fixes = [...part("problem-list").querySelectorAll<HTMLElement>(".fix")];
  (fixes.find((fix) => fix.parentElement?.querySelector(".place")?.textContent === line) ?? fixes[0])?.focus();
}
