/** Problems, as a list under the editor and as underlines in it. */

import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { button, element, part, plural, setStatus, written } from "../dom";
import { select } from "../editor/marks";
import { inform } from "../notices";
import type { Fix, Problem, Span } from "../python/protocol";

const SEVERITIES = ["error", "warning", "hint"] as const;

/** An action on `doc`, which does nothing while the editor holds another text. */
export function whileCurrent(view: EditorView, doc: Text, action: () => void): () => void {
  return () => {
    if (view.state.doc.eq(doc)) action();
  };
}

export function placeLink(span: Span, view: EditorView, doc: Text): HTMLElement {
  const go = whileCurrent(view, doc, () => select(view, span));
  return button({ class: "place" }, go, `Line ${doc.lineAt(span.from).number}`);
}

/** The related places and the notes. */
export function describeNotes({ related, notes }: Problem, view: EditorView, doc: Text): HTMLElement[] {
  return [
    ...related.map((each) =>
      element("p", { class: "note" }, placeLink(each, view, doc), " ", ...written(each.message)),
    ),
    ...notes.map((note) => element("p", { class: "note" }, ...written(note))),
  ];
}

/** `doc` is the text that the problem is about. */
export function describeProblem(problem: Problem, view: EditorView, doc: Text): HTMLElement {
  const fixButton = (fix: Fix) => {
    const apply = whileCurrent(view, doc, () => {
      view.dispatch({ changes: fix.edits, userEvent: "fix" });
      view.focus();
    });
    return button({ class: "fix" }, apply, ...written(fix.title));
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
      placeLink(problem, view, doc),
      element("a", explanation, problem.code),
    ),
    element("p", {}, ...written(problem.message)),
    ...describeNotes(problem, view, doc),
    ...problem.fixes.map(fixButton),
  );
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
  setStatus("problem-count", counts.join(", ") || "No problems", groups[0]?.[0]?.severity ?? "clean");
  const list = part("problem-list");
  const controls = () => [...list.querySelectorAll<HTMLElement>("button, a")];
  const focused = controls().find((control) => control === document.activeElement);
  list.replaceChildren(...groups.flat().map((problem) => element("li", {}, describeProblem(problem, view, doc))));
  // The list is drawn again when the trial run ends, which must not take the keyboard's place away.
  const context = (control: HTMLElement) => control.closest(".problem")?.querySelector(".head")?.textContent;
  if (!focused) return;
  const successor = controls().find((control) => control.isEqualNode(focused) && context(control) === context(focused));
  successor?.focus();
}

export function showUnchecked(view: EditorView, reason = ""): void {
  view.dispatch(setDiagnostics(view.state, []));
  setStatus("problem-count", reason ? "Not checked" : "Not checked yet", reason && "warning");
  part("problem-list").replaceChildren(...(reason ? [element("li", { class: "problem warning" }, reason)] : []));
}

function listedProblems(): Element[] {
  return [...part("problem-list").querySelectorAll("div.problem")];
}

function cursorLine(view: EditorView): number {
  return view.state.doc.lineAt(view.state.selection.main.head).number;
}

function problemsOn(line: number): Element[] {
  return listedProblems().filter((problem) => problem.querySelector(".place")?.textContent === `Line ${line}`);
}

/** The first fix of the cursor's line; or, if that line has no problem, the first of all. */
export function fixAtCursor(view: EditorView): HTMLElement | undefined {
  const onLine = problemsOn(cursorLine(view));
  const problems = onLine.length ? onLine : listedProblems();
  return problems.flatMap((problem) => problem.querySelector<HTMLElement>(".fix") ?? [])[0];
}

/** The keyboard's way to the fixes. */
export function focusFix(view: EditorView): void {
  const line = cursorLine(view);
  const fix = fixAtCursor(view);
  if (fix) fix.focus();
  else if (problemsOn(line).length) inform(`No fix is known for line ${line}. Its message is under Problems.`);
  else if (listedProblems().length) inform("No fix is known for what is listed under Problems.");
  else inform("There is no problem to fix.");
}
